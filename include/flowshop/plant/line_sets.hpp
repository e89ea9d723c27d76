#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <flowshop/evaluate/scans/prefix_states.hpp>
#include <flowshop/model/order_guard.hpp>
#include <flowshop/plant/plan_bound.hpp>
#include <flowshop/search/exact/state_dominance.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// A set of jobs, a bit each.
using job_bits = std::uint32_t;

/// For each set of jobs, the ways to run it of which none is as good as another in all respects.
/// There is only one unless the model `has_spans`.
template <class Cost, class Way>
class ways_by_set {
 public:
  struct entry {
    line_outcome<Cost> outcome;
    Way way;
  };

  /// `sooner_is_better`: the term on the last completion never falls.
  ways_by_set(std::size_t jobs, bool sooner_is_better)
      : sets_(std::size_t{1} << jobs), sooner_is_better_(sooner_is_better) {}

  [[nodiscard]] const plain_vector<entry>& operator[](job_bits set) const { return sets_[set]; }

  void offer(job_bits set, const line_outcome<Cost>& outcome, const Way& way) {
    plain_vector<entry>& known = sets_[set];
    const auto covers = [&](const line_outcome<Cost>& a, const line_outcome<Cost>& b) {
      return a.own <= b.own && (sooner_is_better_ ? a.last <= b.last : a.last == b.last);
    };
    for (const entry& old : known) {
      if (covers(old.outcome, outcome)) return;
    }
    const entry* end = std::remove_if(
        known.begin(), known.end(), [&](const entry& old) { return covers(outcome, old.outcome); });
    known.resize(static_cast<std::size_t>(end - known.begin()));
    known.push_back({outcome, way});
  }

 private:
  std::vector<plain_vector<entry>> sets_;
  bool sooner_is_better_;
};

/// The best sequences of every set of jobs that one line could have in a plan below some cost. It
/// walks the prefixes depth-first, and drops those that are too dear or dominated.
template <class Cost>
class line_sets {
 public:
  /// A sequence is packed into one word, with its last job in the lowest bits.
  static constexpr unsigned bits_per_job = 4;
  static constexpr std::size_t most_jobs = std::size_t{1} << bits_per_job;

  line_sets(const plan_floors<Cost>& floors, std::size_t line, std::size_t dominance_bytes)
      : floors_(floors),
        model_(floors.model),
        line_(line),
        timer_(evaluator_of(model_.lines[line].own != nullptr ? model_.lines[line].own
                                                              : model_.lines[line].span)),
        jobs_(timer_.shop().job_count()),
        stepped_(timer_.traits().has(capability::stable_prefixes) && !timer_.traits().idle),
        states_(model_of(timer_), jobs_ + 1),
        dominance_(timer_.traits(), states_, stepped_ ? dominance_bytes : 0, model_.has_spans,
                   floors.rises),
        ways_(jobs_, floors.rises),
        next_(jobs_ + 1),
        path_(jobs_) {
    ways_.offer(0, {}, 0);
  }

  [[nodiscard]] bool is_done() const { return next_[0] == jobs_ && depth_ == 0; }
  /// Once it is done.
  [[nodiscard]] const ways_by_set<Cost, std::uint64_t>& ways() const { return ways_; }
  void forget_prefixes() { dominance_.clear(); }

  /// Tries one more prefix. `upper` never rises from call to call.
  void step(Cost upper) {
    const auto placed = [&](job_id j) { return ((set_ >> j) & 1U) != 0; };
    job_id& next = next_[depth_];
    while (next < jobs_ && (placed(next) || !model_.rules.may_run(next, line_) ||
                            !may_come_next(timer_.shop(), next, placed))) {
      ++next;
    }
    if (next == jobs_) {
      if (depth_ > 0) set_ ^= job_bits{1} << path_[--depth_];
      return;
    }
    const job_id job = path_[depth_] = next++;
    const job_bits set = set_ | (job_bits{1} << job);
    const sequence_view prefix(path_.data(), depth_ + 1);
    line_outcome<Cost> lasting;  // No longer prefix comes to less.
    const line_outcome<Cost> outcome =
        stepped_ ? by_step(prefix, lasting) : as_whole(prefix, lasting);
    const std::uint64_t key = set;
    if (bound(set, lasting) >= upper || !dominance_.admit({&key, 1}, states_, prefix.size()))
      return;
    std::uint64_t packed = 0;
    for (const job_id each : prefix) packed = (packed << bits_per_job) | each;
    ways_.offer(set, outcome, packed);
    set_ = set;
    next_[++depth_] = 0;
  }

 private:
  // No plan is cheaper in which the line runs these jobs, and comes to that or more.
  [[nodiscard]] Cost bound(job_bits set, line_outcome<Cost> outcome) const {
    Cost others = 0;
    for (job_id j = 0; !model_.traits().has(capability::maximum) && j < jobs_; ++j) {
      if (((set >> j) & 1U) == 0) others += floors_.alone[j];
    }
    outcome.last = std::max(outcome.last, floors_.last);
    return below_rounding(model_.total(outcome, others, !floors_.rises), jobs_);
  }

  line_outcome<Cost> by_step(sequence_view prefix, line_outcome<Cost>& lasting) {
    const std::size_t slot = prefix.size();
    states_.extend(slot - 1, slot, prefix.last(1));
    if (model_.has_spans) return lasting = {states_.job_costs(slot), states_.latest(slot)};
    lasting = {timer_.traits().regular ? states_.cost(slot) : states_.job_costs(slot)};
    return {states_.cost(slot)};
  }

  // With idle time, or on machines that never idle, where later jobs only hold a prefix back.
  line_outcome<Cost> as_whole(sequence_view prefix, line_outcome<Cost>& lasting) {
    line_outcome<Cost> outcome{model_.lines[line_].own != nullptr ? timer_.cost(prefix) : 0};
    if (model_.has_spans) outcome.last = timer_.completions(prefix).back();
    if (timer_.traits().regular || timer_.traits().idle) lasting = outcome;
    return outcome;
  }

  const plan_floors<Cost>& floors_;
  const plan_model<Cost>& model_;
  std::size_t line_;
  any_evaluator<Cost> timer_;
  std::size_t jobs_;
  bool stepped_;                // A prefix's state follows from the one before.
  prefix_states<Cost> states_;  // By depth.
  state_dominance<Cost> dominance_;
  ways_by_set<Cost, std::uint64_t> ways_;
  plain_vector<job_id> next_;  // By depth: the job to try next.
  plain_vector<job_id> path_;
  std::size_t depth_ = 0;
  job_bits set_ = 0;
};

}  // namespace flowshop::detail
