#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/cost_slopes.hpp>
#include <flowshop/search/exact/dynamic_programme.hpp>
#include <flowshop/search/exact/prefix_bounds.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The tree of prefixes, searched breadth-first as a dynamic programme over sets of jobs. All
/// prefixes of one set are made together, so dominance is complete before any is bounded, they are
/// bounded in the lanes of one vector, and there is neither a heap nor a hash table.
///
/// A pass keeps what is bounded below a threshold, and proves that threshold unless it finds the
/// optimum. Thresholds rise so that each pass takes a few times as long as the one before (Zhou and
/// Hansen 2006, "Breadth-first heuristic search").
///
/// Needs `prefix_tree_needs`, `additive` and `regular`.
template <class Cost>
class set_programme final : public dynamic_programme<Cost> {
 public:
  static constexpr std::size_t most_jobs = 63;

  /// `bounds` must outlive it, and may be tightened between steps.
  set_programme(const any_evaluator<Cost>& model, prefix_bounds<Cost>& bounds, std::size_t bytes)
      : jobs_(model.shop().job_count()),
        machines_(model.shop().machine_count()),
        bytes_(bytes),
        bounds_(bounds),
        slopes_(model),
        cursors_(jobs_),
        heads_(jobs_),
        missing_(jobs_ + 32),
        rest_(jobs_) {}

  [[nodiscard]] Cost bound() const override { return proved_; }

  std::size_t step(search_context<Cost>& context) override {
    const any_evaluator<Cost>& model = context.evaluator();
    if (links_.empty()) begin_pass(model, context.best());
    threshold_ = std::min(threshold_, context.best().cost);
    const std::size_t before = effort_;
    while (effort_ < before + step_effort) {
      const std::uint64_t set = *std::min_element(heads_.data(), heads_.data() + jobs_);
      effort_ += 40 + jobs_;
      if (set != none) {
        gather(model, set);
        if (!made_.empty()) keep_best(set);
      } else if (next_.sets.empty() || ++depth_ == jobs_) {
        end_pass(context);
        break;
      } else {
        begin_layer();
      }
    }
    // Growing storage is at worst held three times.
    const std::size_t held = (links_.size() * sizeof(link)) + last_.bytes() + next_.bytes();
    const bool fits = held < bytes_ / 3 && links_.size() < (std::size_t{1} << 31);
    return fits ? effort_ - before : 0;
  }

 private:
  static constexpr std::uint64_t none = std::numeric_limits<std::uint64_t>::max();
  static constexpr std::size_t step_effort = 100'000;

  // A prefix: its last job, and the number of the prefix before that.
  struct link {
    std::uint32_t parent;
    job_id job;
  };

  // The prefixes of one length, by rising set, and within a set by rising cost.
  struct layer {
    std::size_t first = 0;  // Of their links.
    plain_vector<std::uint64_t> sets;
    plain_vector<std::size_t> ends;
    plain_vector<Cost> costs;
    plain_vector<ticks> fronts;

    [[nodiscard]] std::size_t bytes() const {
      return 8 * ((2 * sets.size()) + costs.size() + fronts.size());
    }
  };

  struct candidate {
    Cost cost;
    std::size_t front;  // Where it begins in `fronts_`.
    link from;
  };

  struct filter {
    void (set_programme::*apply)(sequence_view rest);
    std::size_t dropped = 0;
    std::size_t effort = 0;

    [[nodiscard]] std::size_t per_drop() const { return effort / (dropped + 1); }
  };

  void begin_pass(const any_evaluator<Cost>& model, const result<Cost>& best) {
    const Cost from = std::max(proved_, best.lower_bound);
    const Cost gap = best.cost - from;
    const std::size_t work = effort_ - pass_began_;
    if (rise_ == 0) rise_ = gap / 8;
    if (last_work_ > 0 && work < 3 * last_work_) rise_ += rise_ / 2;
    if (last_work_ > 0 && work > 8 * last_work_) rise_ -= rise_ / 3;
    rise_ = std::min(std::max(rise_, (gap / 64) + (std::is_integral_v<Cost> ? 2 : 0)), gap);
    threshold_ = gap - rise_ <= rise_ ? best.cost : from + rise_;
    last_work_ = work;
    pass_began_ = effort_;
    depth_ = 0;
    const std::span<const ticks> ready = model.line().empty_front();
    links_.push_back({});
    next_.first = 0;
    next_.sets.assign(1, 0);
    next_.ends.assign(1, 1);
    next_.costs.assign(1, 0);
    next_.fronts = plain_vector<ticks>::copy_of(ready);
    begin_layer();
  }

  void end_pass(search_context<Cost>& context) {
    proved_ = std::max(proved_, threshold_);
    if (!next_.sets.empty()) {
      std::size_t at = next_.first;
      for (std::size_t i = jobs_; i-- > 0; at = links_[at].parent) rest_[i] = links_[at].job;
      context.count_nodes(0, 1);
      context.offer({rest_.data(), jobs_});
      proved_ = context.best().cost;
    }
    links_.clear();
  }

  // Adding one job keeps sets in order, so the next layer is a merge of one stream per job.
  void begin_layer() {
    std::swap(last_, next_);
    next_.first = links_.size();
    next_.sets.clear();
    next_.ends.clear();
    next_.costs.clear();
    next_.fronts.clear();
    for (job_id j = 0; j < jobs_; ++j) seek(j, 0);
  }

  void seek(job_id j, std::size_t at) {
    const std::uint64_t bit = std::uint64_t{1} << j;
    while (at < last_.sets.size() && (last_.sets[at] & bit) != 0) ++at;
    cursors_[j] = at;
    heads_[j] = at < last_.sets.size() ? last_.sets[at] | bit : none;
  }

  // Makes the prefixes of `set` from those of the last layer.
  void gather(const any_evaluator<Cost>& model, std::uint64_t set) {
    const Cost rest = bounds_.subsets ? (*bounds_.subsets)(all() ^ set) : 0;
    made_.clear();
    std::size_t used = 0;
    for (std::uint64_t left = set; left != 0; left &= left - 1) {
      const auto j = static_cast<job_id>(std::countr_zero(left));
      if (heads_[j] != set) continue;
      const std::size_t at = cursors_[j];
      seek(j, at + 1);
      for (std::size_t i = at == 0 ? 0 : last_.ends[at - 1];
           i < last_.ends[at] && last_.costs[i] + rest < threshold_; ++i) {
        if (fronts_.size() < used + machines_) fronts_.resize(2 * (used + machines_));
        const std::span<ticks> front(&fronts_[used], machines_);
        const ticks* before = &last_.fronts[i * machines_];
        for (machine_id k = 0; k < machines_; ++k) front[k] = std::max<ticks>(before[k], 0);
        const Cost cost = last_.costs[i] + model.job_cost(j, model.line().advance(front, j));
        effort_ += 20 + (6 * machines_);
        if (cost + rest >= threshold_) continue;
        if (bounds_.paths && (*bounds_.paths)(all() ^ set, front) >= threshold_ - cost) continue;
        made_.push_back({cost, used, {static_cast<std::uint32_t>(last_.first + i), j}});
        used += machines_;
      }
    }
  }

  // Adds those to the next layer that neither dominance nor a bound rules out.
  void keep_best(std::uint64_t set) {
    std::size_t count = 0;
    for (job_id j = 0; j < jobs_; ++j) {
      rest_[count] = j;
      count += missing_[j] = static_cast<std::uint8_t>(~set >> j & 1U);
    }
    const sequence_view rest(rest_.data(), count);
    if (++sets_made_ % 128 == 0) compare_filters(rest);
    for (const filter& each : filters_) {
      (this->*each.apply)(rest);
      if (made_.empty()) return;
    }
    for (const candidate& each : made_) {
      links_.push_back(each.from);
      next_.costs.push_back(each.cost);
      for (const ticks time : front_of(each)) next_.fronts.push_back(time);
    }
    next_.sets.push_back(set);
    next_.ends.push_back(next_.costs.size());
  }

  // Which filter drops the most for its effort depends on the model and on the depth. So now and
  // then each is tried on the same prefixes, and they are put in that order.
  void compare_filters(sequence_view rest) {
    sample_ = made_;
    for (filter& each : filters_) {
      const std::size_t before = effort_;
      (this->*each.apply)(rest);
      each.dropped += (64 * (sample_.size() - made_.size())) - (each.dropped / 64);
      each.effort += (64 * (effort_ - before)) - (each.effort / 64);
      made_ = sample_;
    }
    for (const std::size_t i : {1U, 2U, 1U}) {
      if (filters_[i].per_drop() < filters_[i - 1].per_drop())
        std::swap(filters_[i], filters_[i - 1]);
    }
  }

  // As in `dominance_memory`: a cheaper prefix may pay for freeing the machines later.
  void drop_dominated(sequence_view rest) {
    if (made_.size() < 2) return;
    effort_ += 40 * made_.size();
    std::sort(made_.begin(), made_.end(), [&](const candidate& a, const candidate& b) {
      if (a.cost != b.cost) return a.cost < b.cost;
      const ticks ahead = front_of(b).back() - front_of(a).back();
      return ahead != 0 ? ahead > 0 : a.front < b.front;
    });
    const shift_rates<Cost> rates = slopes_.rates(rest);
    const auto dominates = [&](const candidate& a, const candidate& b) {
      ticks later = 0;
      for (machine_id k = 0; k < machines_; ++k) {
        later = std::max(later, fronts_[a.front + k] - fronts_[b.front + k]);
      }
      effort_ += 2 + machines_;
      return later == 0 ||
             (rates.later && *rates.later * static_cast<Cost>(later) <= b.cost - a.cost);
    };
    std::size_t kept = 0;
    for (const candidate each : made_) {
      std::size_t i = 0;
      while (i < kept && !dominates(made_[i], each)) ++i;
      if (i < kept) continue;
      // Only one of the same cost can be dominated by a later one.
      while (kept > 0 && made_[kept - 1].cost == each.cost && dominates(each, made_[kept - 1]))
        --kept;
      made_[kept++] = each;
    }
    made_.resize(kept);
  }

  void drop_by_capacity(sequence_view rest) {
    if (!bounds_.capacity || rest.empty()) return;
    effort_ += made_.size() * (30 + (machines_ * 10));
    std::size_t kept = 0;
    for (const candidate& each : made_) {
      if ((*bounds_.capacity)(front_of(each), missing_.data()) < threshold_ - each.cost) {
        made_[kept++] = each;
      }
    }
    made_.resize(kept);
  }

  void drop_by_position(sequence_view rest) {
    if (!bounds_.position || rest.size() < 2) return;
    const Cost weight = slopes_.least_late_weight(rest);
    std::size_t kept = 0;
    for (std::size_t first = 0; first < made_.size(); first += jobs_) {
      const std::size_t count = std::min(jobs_, made_.size() - first);
      for (std::size_t i = 0; i < count; ++i) {
        bounds_.position->set_prefix(i, front_of(made_[first + i]));
      }
      bounds_.position->solve(count, rest, missing_.data());
      effort_ += machines_ * (jobs_ + (rest.size() * (3 + (count / 4))));
      for (std::size_t i = 0; i < count; ++i) {
        const Cost lateness = weight * static_cast<Cost>(bounds_.position->of_child(i));
        if (lateness < threshold_ - made_[first + i].cost) made_[kept++] = made_[first + i];
      }
    }
    made_.resize(kept);
  }

  [[nodiscard]] std::uint64_t all() const { return (std::uint64_t{1} << jobs_) - 1; }
  [[nodiscard]] std::span<const ticks> front_of(const candidate& each) const {
    return {&fronts_[each.front], machines_};
  }

  std::size_t jobs_;
  std::size_t machines_;
  std::size_t bytes_;
  prefix_bounds<Cost>& bounds_;
  cost_slopes<Cost> slopes_;
  Cost proved_ = 0;
  Cost threshold_ = 0;
  Cost rise_ = 0;
  std::size_t effort_ = 0;
  std::size_t pass_began_ = 0;
  std::size_t last_work_ = 0;
  std::size_t depth_ = 0;
  plain_vector<link> links_;  // Empty between passes.
  layer last_;
  layer next_;
  scratch<std::size_t> cursors_;  // By job: the next set of the last layer that lacks it,
  scratch<std::uint64_t> heads_;  // and that set with it.
  std::array<filter, 3> filters_{{{&set_programme::drop_by_position},
                                  {&set_programme::drop_dominated},
                                  {&set_programme::drop_by_capacity}}};
  plain_vector<candidate> made_;
  plain_vector<candidate> sample_;
  std::size_t sets_made_ = 0;
  plain_vector<ticks> fronts_;
  scratch<std::uint8_t> missing_;
  scratch<job_id> rest_;
};

}  // namespace flowshop::detail
