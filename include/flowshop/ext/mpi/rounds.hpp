#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/ext/mpi/checkpoint.hpp>
#include <flowshop/ext/mpi/fingerprint.hpp>
#include <flowshop/ext/mpi/group.hpp>
#include <flowshop/ext/mpi/options.hpp>
#include <flowshop/search/context.hpp>

namespace flowshop::detail {

/// What a rank tells all others in a synchronisation round.
template <class Cost>
struct rank_report {
  Cost cost = infinite_cost<Cost>;
  Cost lower_bound = 0;
  /// Of the subtrees that it holds.
  Cost open_bound = infinite_cost<Cost>;
  /// Those subtrees, or the islands that are still searching.
  std::uint64_t work = 0;
  std::uint64_t nodes = 0;
  /// Why all should stop, or `finished` if they should not.
  stop_reason reason = stop_reason::finished;
  bool gives_up = false;
  bool failed = false;
  bool saves = false;
};

/// Bulk-synchronous parallelism (Valiant, 1990): ranks work alone, and synchronise every few
/// milliseconds. All see the same reports, so all take the same decisions without a leader, and
/// between rounds no message is under way. That is what makes termination and checkpoints sound.
template <class Cost, class Solution = std::vector<job_id>>
class synchroniser {
 public:
  using reports = std::vector<rank_report<Cost>>;

  synchroniser(rank_group& group, mpi::checkpointing settings)
      : group_(group), settings_(std::move(settings)) {}

  [[nodiscard]] rank_group& group() { return group_; }
  /// On rank 0, the checkpoint that was last read or written.
  [[nodiscard]] checkpoint<Cost>& saved() { return saved_; }

  /// Runs `step` unless one has failed. What it throws is thrown on all ranks in the next round:
  /// a rank that left on its own would leave the others waiting for ever.
  template <class Step>
  void attempt(const Step& step) {
    try {
      if (!failure_) step();
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  /// Checks that all ranks have one problem, and takes up the checkpoint. `context` is null if it
  /// could not be built.
  void open(search_context<Cost, Solution>* context, bool as_islands) {
    std::uint64_t model = 0;
    attempt([&] { model = fingerprint(context->evaluator()); });
    share_failure();
    const std::vector<std::uint64_t> models = group_.exchange(model + (as_islands ? 1 : 0), false);
    for (std::size_t rank = 0; rank < models.size(); ++rank) {
      if (models[rank] == models[0]) continue;
      throw invalid_input("rank " + std::to_string(rank) +
                          " has another instance, model or search than rank 0");
    }
    if (group_.rank() != 0 || settings_.file.empty()) return;
    attempt([&] {
      file_.emplace(settings_.file, context->evaluator().shop(), model,
                    std::is_same_v<Solution, plan>);
      saved_ = file_->load().value_or(checkpoint<Cost>{});
      if (!saved_.sequence.empty()) context->offer(from_list<Solution>(saved_.sequence));
      context->raise_bound(saved_.lower_bound);
    });
    save(*context);
  }

  /// One round. Gives every rank the best schedule, the highest bound and all reports.
  reports synchronise(search_context<Cost, Solution>& context, rank_report<Cost> mine,
                      bool sleep_at_once = false) {
    if (context.should_stop()) mine.reason = context.best().stopped_by;
    mine.cost = context.best().cost;
    mine.lower_bound = context.best().lower_bound;
    mine.nodes = context.best().nodes;
    mine.failed = failure_ != nullptr;
    mine.saves = file_ && context.elapsed() >= last_save_ + settings_.every;
    std::string sequence;
    put_list(sequence, as_list(context.best().sequence));
    const reports all = group_.exchange(mine, sleep_at_once);
    ++rounds_;
    std::size_t best = 0;
    bool same_cost = true;
    for (std::size_t rank = 0; rank < all.size(); ++rank) {
      if (all[rank].failed) throw_failure(rank);
      if (all[rank].cost < all[best].cost) best = rank;
      same_cost = same_cost && all[rank].cost == all[0].cost;
      if (reason_ == stop_reason::finished) reason_ = all[rank].reason;
      stopping_ = stopping_ || all[rank].gives_up || reason_ != stop_reason::finished;
    }
    if (!same_cost) group_.broadcast(sequence, best);
    attempt([&] {
      std::string_view bytes = sequence;
      if (!same_cost) context.offer(from_list<Solution>(take_list<job_id>(bytes)));
      for (const rank_report<Cost>& each : all) context.raise_bound(each.lower_bound);
    });
    return all;
  }

  /// Whether some rank has met a limit.
  [[nodiscard]] bool stopping() const { return stopping_; }

  /// On a rank with a file, writes the context's best with the subtrees in `saved()`.
  void save(const search_context<Cost, Solution>& context) {
    if (!file_) return;
    attempt([&] {
      saved_.sequence = as_list(context.best().sequence);
      saved_.lower_bound = context.best().lower_bound;
      file_->save(saved_);
    });
    last_save_ = context.elapsed();
  }
  [[nodiscard]] bool has_file() const { return file_.has_value(); }

  /// The last round, the last checkpoint, and one result for all.
  mpi::result<Cost, Solution> close(search_context<Cost, Solution>& context) {
    attempt([&] {
      if (context.best().sequence.empty()) context.offer(problem_of(context).any_solution());
    });
    synchronise(context, {});
    attempt([&] { problem_of(context).confirm(context.best().sequence, context.best().cost); });
    save(context);
    share_failure();
    mpi::result<Cost, Solution> total{std::move(context).finish()};
    std::string sequence;
    put_list(sequence, as_list(total.sequence));
    group_.broadcast(sequence, 0);
    std::string_view bytes = sequence;
    total.sequence = from_list<Solution>(take_list<job_id>(bytes));
    if (total.stopped_by != stop_reason::proved) total.stopped_by = reason_;
    total.meetings = rounds_;
    total.message_bytes = group_.bytes_received();
    for (std::uint64_t* count :
         {&total.iterations, &total.nodes, &total.complete_schedules, &total.message_bytes}) {
      for (const std::uint64_t each : group_.exchange(std::exchange(*count, 0), false))
        *count += each;
    }
    return total;
  }

 private:
  void share_failure() {
    const std::vector<char> failed = group_.exchange<char>(failure_ ? 1 : 0, false);
    const auto first = std::find(failed.begin(), failed.end(), 1);
    if (first != failed.end()) throw_failure(static_cast<std::size_t>(first - failed.begin()));
  }

  // A rank that failed throws its own exception, and the others the message of the first that did.
  [[noreturn]] void throw_failure(std::size_t rank) {
    std::string message = "an exception of unknown type";
    try {
      if (failure_) std::rethrow_exception(failure_);
    } catch (const std::exception& fault) {
      message = fault.what();
    } catch (...) {  // NOLINT(bugprone-empty-catch): it is rethrown below.
    }
    group_.broadcast(message, rank);
    if (failure_) std::rethrow_exception(failure_);
    throw error("rank " + std::to_string(rank) + " failed: " + message);
  }

  rank_group& group_;
  mpi::checkpointing settings_;
  std::optional<checkpoint_file<Cost>> file_;
  checkpoint<Cost> saved_;
  seconds last_save_{};
  std::exception_ptr failure_;
  stop_reason reason_ = stop_reason::finished;
  bool stopping_ = false;
  std::uint64_t rounds_ = 0;
};

}  // namespace flowshop::detail
