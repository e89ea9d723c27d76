#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/evaluate/derived_model.hpp>
#include <flowshop/evaluate/scans/scan.hpp>
#include <flowshop/plant/plan_state.hpp>
#include <flowshop/plant/plan_terms.hpp>
#include <flowshop/plant/stages/list_kernel.hpp>
#include <flowshop/plant/stages/stage_timer.hpp>

namespace flowshop::detail {

/// A shop of stages as a problem of one sequence: a list costs what its decoded plan does, without
/// the rejection costs.
template <class Cost>
struct list_problem {
  /// With `only_late`, a job costs only what it does by being late, and no idle time is inserted.
  list_problem(const stage_model<Cost>& given, list_rule its_rule, bool only_late = false)
      : shop(given),
        decoded(to_decode(given, its_rule)),
        rule(its_rule),
        tables(*decoded.rules, its_rule == list_rule::by_priority),
        jobs(only_late ? given.costs().rising() : given.costs().jobs.get()),
        idle(given.traits().idle && !only_late) {}

  /// The jobs that the list lacks are rejected.
  [[nodiscard]] plan decode(sequence_view list) const {
    plan found{.lines = std::vector<std::vector<job_id>>(shop.rules->machine_count())};
    list_decoder decoder(*decoded.rules);
    run(decoder, list, &found);
    if (rule == list_rule::backwards) {
      std::ranges::reverse(found.lines);
      for (std::vector<job_id>& own : found.lines) std::ranges::reverse(own);
    }
    const std::vector<job_id> places = places_of(list, shop.rules->jobs);
    for (job_id j = 0; j < places.size(); ++j) {
      if (places[j] == list.size()) found.rejected.push_back(j);
    }
    return found;
  }

  std::span<const list_decoder::departure> run(list_decoder& decoder, sequence_view list,
                                               plan* into) const {
    return rule == list_rule::by_priority ? decoder.by_priority(list, into)
                                          : decoder.by_arrival(list, into);
  }

  stage_model<Cost> shop;
  stage_model<Cost> decoded;
  list_rule rule;
  list_tables tables;
  const job_costs<Cost>* jobs;
  bool idle;

 private:
  static stage_model<Cost> to_decode(const stage_model<Cost>& given, list_rule rule) {
    if (given.rules == nullptr) {
      fail<unsupported>({"lists are for parallel machines, skipped stages and overtaking"});
    }
    if (rule != list_rule::backwards) return given;
    if (given.is_makespan() && is_reversible(*given.rules)) return given.on(mirrored(*given.rules));
    fail<unsupported>(
        {"a list can be decoded backwards only under makespan, and without deadlines, releases, "
         "ready times, set-ups and breaks"});
  }
};

/// In lanes where no idle time is inserted and the times fit. Otherwise it
/// decodes each neighbour.
template <class Cost>
class list_scan final : public scan<Cost> {
 public:
  /// The problem calls job j `ids[j]`.
  list_scan(const list_problem<Cost>& problem, sequence_view ids, isa set)
      : problem_(problem),
        costs_(problem.shop.costs()),
        ids_(ids),
        base_(ids.size()),
        trial_(ids.size()),
        block_(ids.size()),
        decoder_(*problem.decoded.rules),
        lanes_(*problem.decoded.rules, problem.tables),
        kernel_(list_kernel::compiled_for(set)),
        width_(list_kernel::lanes_of(set)),
        totals_(ids.size() + 1),
        lasts_(ids.size() + 1),
        own_(ids.size() * list_lanes::most_lanes),
        by_job_(problem.shop.rules->jobs) {
    patches_.reserve((ids.size() + (2 * width_)) * width_);
    if (!problem.idle) return;
    timer_.emplace(problem.shop);
    reserve_plan(plan_, problem.shop.rules->machine_count(), ids.size());
  }

  void rebase(sequence_view sequence) override {
    for (std::size_t i = 0; i < sequence.size(); ++i) trial_[i] = ids_[sequence[i]];
    const std::size_t same = base_.assign({trial_.data(), sequence.size()});
    const bool kept = std::exchange(in_lanes_, false);
    if (problem_.idle) return;
    if (sequence.empty()) {
      lanes_.base_size = 0;
      in_lanes_ = true;
      return;
    }
    const std::size_t first = kept ? std::min(same, sequence.size() - 1) : 0;
    const list_lanes::request wanted{.first = first,
                                     .head = base_.jobs().subspan(first),
                                     .becomes_base = true,
                                     .wants_all = true};
    if (!kernel_(&lanes_, &wanted)) return;
    lanes_.base_size = sequence.size();
    const std::size_t count = sequence.size() - lanes_.common;
    for (std::size_t i = 0; i < count; ++i) {
      lanes_.jobs[i] = lanes_.jobs[i * width_];
      lanes_.ends[i] = lanes_.ends[i * width_];
      lasts_[lanes_.common + i + 1] = std::max(lasts_[lanes_.common + i], lanes_.ends[i]);
    }
    base_cost_ = total(lanes_.common, count);
    in_lanes_ = true;
  }

  Cost cost() override {
    if (base_.size() == 0) return 0;
    return in_lanes_ ? base_cost_ : cost_of(base_.jobs());
  }

  std::span<const ticks> completions() override {
    if (problem_.idle) {
      cost_of(base_.jobs());
      timer_->complete(plan_, by_job_.data());
    } else {
      for (const auto [time, job] : problem_.run(decoder_, base_.jobs(), nullptr)) {
        by_job_[job] = time;
      }
    }
    for (std::size_t i = 0; i < base_.size(); ++i) lanes_.ends[i] = by_job_[base_[i]];
    return {lanes_.ends.data(), base_.size()};
  }

  void insertions(sequence_view given, move_sink<Cost>& sink) override {
    const std::span<job_id> block(block_.data(), given.size());
    for (std::size_t i = 0; i < given.size(); ++i) block[i] = ids_[given[i]];
    const sequence_view base = base_.jobs();
    const auto job_at = [&](std::size_t at, std::size_t i) {
      if (i < at) return base[i];
      return i < at + block.size() ? block[i - at] : base[i - block.size()];
    };
    const auto request = [&](std::size_t first, std::size_t count) {
      shift_lanes(first, count, block.size(), first, job_at);
      return list_lanes::request{first, block, base.subspan(first), patches_};
    };
    scan_all(base.size() + 1, base.size() + block.size(), sink, request, job_at);
  }

  [[nodiscard]] bool moves_in_place() const override { return true; }

  void moves(const segment& moved, move_sink<Cost>& sink) override {
    const sequence_view base = base_.jobs();
    const auto job_at = [&](std::size_t at, std::size_t i) {
      if (i >= at && i < at + moved.length) return base[moved.position + i - at];
      const std::size_t rest = i < at ? i : i - moved.length;
      return base[rest < moved.position ? rest : rest + moved.length];
    };
    const auto request = [&](std::size_t first, std::size_t count) {
      const std::size_t from = std::min(first, moved.position);
      const std::size_t end = std::max(first, moved.position) + moved.length;
      for (std::size_t i = from; i < end; ++i) trial_[i] = job_at(first, i);
      shift_lanes(first, count, moved.length, from, job_at);
      return list_lanes::request{from, {&trial_[from], end - from}, base.subspan(end), patches_};
    };
    scan_all(base.size() + 1 - moved.length, base.size(), sink, request, job_at);
  }

  void swaps(std::size_t position, move_sink<Cost>& sink) override {
    const sequence_view base = base_.jobs();
    const auto job_at = [&](std::size_t at, std::size_t i) {
      return base[i == at ? position : (i == position ? at : i)];
    };
    const auto request = [&](std::size_t first, std::size_t count) {
      const std::size_t from = std::min(first, position);
      for (std::size_t lane = 0; lane < count; ++lane) {
        patches_.push_back({first + lane - from, lane, base[position]});
        patches_.push_back({position - from, lane, base[first + lane]});
      }
      return list_lanes::request{from, base.subspan(from), {}, patches_};
    };
    sink.left_out = position;
    scan_all(base.size(), base.size(), sink, request, job_at);
  }

 private:
  // Each lane has the block one position later than the lane before. Rows count from `from`.
  template <class JobAt>
  void shift_lanes(std::size_t first, std::size_t count, std::size_t length, std::size_t from,
                   const JobAt& job_at) {
    for (std::size_t lane = 1; lane < count; ++lane) {
      for (std::size_t i = first; i < first + lane + length; ++i) {
        patches_.push_back({i - from, lane, job_at(first + lane, i)});
      }
    }
  }

  // `request(first, count)` has the neighbours at those positions in lanes, and `job_at(position,
  // i)` is job i of one.
  void scan_all(std::size_t positions, std::size_t length, move_sink<Cost>& sink,
                callback<list_lanes::request(std::size_t, std::size_t)> request,
                callback<job_id(std::size_t, std::size_t)> job_at) {
    const std::size_t end = std::min(sink.filter.last, positions - 1) + 1;
    for (std::size_t first = sink.filter.first; first < end; first += width_) {
      const std::size_t count = std::min(width_, end - first);
      patches_.clear();
      list_lanes::request wanted = request(first, count);
      wanted.wants_all = problem_.jobs != nullptr;
      if (in_lanes_ && kernel_(&lanes_, &wanted)) {
        report(first, count, length - lanes_.common, sink);
        continue;
      }
      for (std::size_t at = first; at < first + count; ++at) {
        for (std::size_t i = 0; i < length; ++i) trial_[i] = job_at(at, i);
        sink.take(at, cost_of({trial_.data(), length}));
      }
    }
  }

  // Each lane adds its jobs in the order in which the decoder gives them, as `total` does.
  void report(std::size_t first, std::size_t count, std::size_t rows, move_sink<Cost>& sink) {
    Cost sums[list_lanes::most_lanes];
    std::ranges::fill(sums, totals_[lanes_.common]);
    if (problem_.jobs != nullptr) {
      problem_.jobs->each({lanes_.jobs.data(), rows * width_}, lanes_.ends.data(), 0, own_.data());
      const bool by_maximum = costs_.has(capability::maximum);
      for (const Cost* row = own_.data(); row < &own_[rows * width_]; row += width_) {
#pragma GCC unroll 8
        for (std::size_t l = 0; l < list_lanes::most_lanes; ++l) {
          if (l < width_) sums[l] = by_maximum ? std::max(sums[l], row[l]) : sums[l] + row[l];
        }
      }
    }
    for (std::size_t l = 0; l < count; ++l) {
      const ticks last = std::max<ticks>(lasts_[lanes_.common], lanes_.last[l]);
      sink.take(first + l, sums[l] + costs_.last_cost(last));
    }
  }

  // Of the base's `common` first completions, and then those in the lanes' results.
  Cost total(std::size_t common, std::size_t count) {
    if (problem_.jobs != nullptr) {
      problem_.jobs->each({lanes_.jobs.data(), count}, lanes_.ends.data(), 0, &totals_[common + 1]);
      costs_.accumulate(&totals_[common], count);
    }
    return totals_[common + count] + costs_.last_cost(lasts_[common + count]);
  }

  Cost cost_of(sequence_view list) {
    const auto order = problem_.run(decoder_, list, problem_.idle ? &plan_ : nullptr);
    if (problem_.idle) return timer_->load(plan_);
    Cost sum = 0;
    for (std::size_t i = 0; problem_.jobs != nullptr && i < order.size(); ++i) {
      sum = costs_.combined(sum, (*problem_.jobs)(order[i].job, order[i].time));
    }
    return sum + costs_.last_cost(std::ranges::max(order).time);
  }

  const list_problem<Cost>& problem_;
  const objective_costs<Cost>& costs_;
  sequence_view ids_;
  base_sequence base_;
  scratch<job_id> trial_;
  scratch<job_id> block_;
  list_decoder decoder_;
  list_lanes lanes_;
  bool (*kernel_)(list_lanes*, const list_lanes::request*);
  std::size_t width_;
  bool in_lanes_ = false;
  plain_vector<list_lanes::patch> patches_;
  scratch<Cost> totals_;  // Of the base's first completions.
  scratch<ticks> lasts_;  // The latest of those.
  Cost base_cost_ = 0;
  scratch<Cost> own_;
  scratch<ticks> by_job_;
  std::optional<stage_timer<Cost>> timer_;
  plan plan_;
};

template <class Cost>
class list_objective final : public sequence_objective<Cost> {
  using pointer = std::shared_ptr<const model<Cost>>;

 public:
  /// For those jobs of the problem, or all. The model's line is the relaxed one, and only guides
  /// heuristics. With `for_search` it tells them of missed deadlines, which its results then lack.
  static pointer make(std::shared_ptr<const list_problem<Cost>> problem, sequence_view jobs,
                      bool for_search) {
    const pointer& all = problem->shop.relaxed;
    const pointer shown = jobs.empty() ? all : derived_model(all, {jobs});
    const auto own = std::make_shared<list_objective>();
    own->ids_ = jobs.empty() ? all_jobs(all->rules.shop().job_count())
                             : std::vector<job_id>(jobs.begin(), jobs.end());
    const auto made = std::make_shared<model<Cost>>(shown->rules, all->lanes.set, shown.get(), own);
    made->has_tails = all->traits.has(capability::makespan);
    made->worst = all->worst + all->costs.last_cost(all->horizon);
    if (for_search && problem->jobs == all->costs.jobs.get()) {
      made->costs.big_m.threshold = all->costs.big_m.threshold;
    }
    if (const job_costs<Cost>* plain = all->costs.plain(); plain != nullptr) {
      made->costs.jobs = plain->of_jobs(own->ids_);
      made->traits.dated = all->traits.dated && made->costs.jobs != nullptr;
    }
    own->problem_ = std::move(problem);
    return made;
  }

  [[nodiscard]] std::unique_ptr<scan<Cost>> make_scan(const model<Cost>& own,
                                                      work_meter& /*meter*/) const override {
    return std::unique_ptr<scan<Cost>>(new list_scan<Cost>(*problem_, ids_, own.lanes.set));
  }

  [[nodiscard]] pointer derived(const model<Cost>& own,
                                const derivation<Cost>& wanted) const override {
    sequence_guard(own.rules.shop()).check(wanted.jobs);
    std::vector<job_id> ids;
    for (const job_id job : wanted.jobs) ids.push_back(ids_[job]);
    return make(problem_, ids.empty() ? ids_ : ids, false);
  }

 private:
  std::shared_ptr<const list_problem<Cost>> problem_;
  std::vector<job_id> ids_;
};

}  // namespace flowshop::detail
