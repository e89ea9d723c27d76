#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include <flowshop/evaluate/base_sequence.hpp>
#include <flowshop/evaluate/kernels/lanes.hpp>
#include <flowshop/evaluate/lane_totals.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/moves.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// Costs neighbourhoods of a base sequence, a block of lanes at a time, with every job as early as
/// possible. `Lanes` is `flow_lanes` or `rigid_lanes`. With `LateOnly` the costs are bounds for
/// idle insertion, and the rows of a block are kept for it to read.
///
/// A scan calls `visit(position, cost, lane)` by rising position, for each move that costs less
/// than `filter.below`. The visitor may lower that as it goes.
template <class Objective, class Lanes, bool LateOnly>
class lane_scan {
  using costs_type = job_costs<Objective>;

 public:
  using cost_type = typename Objective::cost_type;

  explicit lane_scan(const model<Objective>& shared)
      : totals_(shared),
        model_(&shared),
        layout_(shared.lanes),
        lanes_(shared),
        sums_(shared.rules.shop().job_count() + 1),
        detour_sums_(sums_.size()),
        detour_ends_(sums_.size()),
        trends_(sums_.size()),
        makespans_(costs_type::is_sum ? 0 : sums_.size()),
        rows_((sums_.size() + layout_.count) * layout_.bytes) {}

  [[nodiscard]] sequence_view base() const { return lanes_.base().jobs(); }
  [[nodiscard]] std::span<const ticks> ends() const { return lanes_.ends(); }
  /// The cost of the base's first `count` jobs.
  [[nodiscard]] cost_type cost_of(std::size_t count) const {
    if constexpr (costs_type::is_sum) {
      return sums_[count];
    } else {
      return count == 0 ? 0 : ends()[count - 1];
    }
  }

  /// Makes `sequence` the base.
  void rebase(sequence_view sequence) {
    const std::size_t same = known_sums_ = std::min(known_sums_, lanes_.rebase(sequence));
    known_trends_ = std::min(known_trends_, same);
    if constexpr (costs_type::is_sum) {
      const std::span<const ticks> end = ends();
      cost_type sum = sums_[same];
      for (std::size_t i = same; i < sequence.size(); ++i) {
        sums_[i + 1] = sum += totals_.job_cost(sequence[i], end[i]);
      }
    }
    known_sums_ = sequence.size();
  }

  /// With `LateOnly`, during a visit: the lane's earliest completion at `position` of its sequence.
  /// That is at or after the first position that the move changes.
  [[nodiscard]] ticks earliest(std::size_t position, std::size_t lane) const {
    std::size_t row = position - origin_;
    if (row - lane < inserted_) row -= lane;
    return layout_.get(rows_.data(), (row * layout_.count) + lane);
  }

  template <class Visit>
  void insertions(sequence_view block, move_filter<cost_type>& filter, const Visit& visit) {
    const std::size_t size = base().size();
    const std::size_t last = std::min(filter.last, size);
    if constexpr (!costs_type::is_sum) {
      if (lanes_.has_tails()) {
        lanes_.makespans(block, filter.first, last, rows_.data(), makespans_.data());
        for (std::size_t at = filter.first; at <= last; ++at) {
          if (makespans_[at] < filter.below) visit(at, makespans_[at], 0);
        }
        return;
      }
    }
    for (std::size_t first = filter.first; first <= last; first += layout_.count) {
      const std::size_t lanes = std::min(layout_.count, last + 1 - first);
      begin(first, block.size(), &sums_[first], 1, lanes);
      lanes_.start_insertions(first, lanes, block, rows_.data());
      account({.jobs = block.data(), .count = block.size(), .rows = rows_.data()});
      const auto too_dear = [&](std::size_t l) { return hopeless(l, first + l, 0, filter.below); };
      if (prunes(filter) && all_lanes(lanes, too_dear)) continue;
      const std::size_t joined = std::min(first + lanes, size);
      if (!costs_type::is_sum && joined < first + lanes) {
        // The lane at the very end takes no further step, and so has no part in the last row.
        totals_.add(lanes - 1, static_cast<cost_type>(last_completion(lanes - 1)));
      }
      run<ramp::joining>(first, joined);
      if (finish(joined, costs_type::is_sum ? lanes : joined - first, filter))
        report(first, lanes, filter, visit);
    }
  }

  /// The insertions of the base's jobs `moved` into the rest of it, except where they stand, for a
  /// sum without `LateOnly`. The base stays whole, so a move that is not made costs no new heads,
  /// and lanes that have caught up with it are soon known to win or lose.
  template <class Visit>
  void moves(const segment& moved, move_filter<cost_type>& filter, const Visit& visit) {
    const sequence_view block = base().subspan(moved.position, moved.length);
    const std::size_t size = base().size();
    std::size_t detoured = moved.position;
    detour_sums_[detoured] = sums_[detoured];
    for_blocks(filter, size - moved.length, moved.position,
               [&](std::size_t first, std::size_t lanes) {
                 const bool later = first > moved.position;
                 if (later) detoured = extend_detour(moved, detoured, first + lanes - 1);
                 begin(first, moved.length, later ? &detour_sums_[first] : &sums_[first], 1, lanes);
                 lanes_.start_insertions(first, lanes, block, rows_.data(),
                                         later ? detour_ends_.data() : nullptr);
                 account({.jobs = block.data(), .count = block.size(), .rows = rows_.data()});
                 const std::size_t next = later ? first + moved.length : first;
                 std::size_t aligned = std::min(next + lanes, size);
                 run<ramp::joining>(next, aligned);
                 if (!later) {
                   run<ramp::none>(aligned, moved.position);
                   lanes_.pass_over(moved, lanes);
                   aligned = one_more(moved.position + moved.length);
                 }
                 if (finish(aligned, lanes, filter)) report(first, lanes, filter, visit);
               });
  }

  /// Leaves out `position` itself.
  template <class Visit>
  void swaps(std::size_t position, move_filter<cost_type>& filter, const Visit& visit) {
    const job_id job = base()[position];
    for_blocks(filter, base().size() - 1, position, [&](std::size_t first, std::size_t lanes) {
      const std::size_t origin = std::min(first, position);
      begin(origin, 0, &sums_[origin], 0, lanes);
      lanes_.start_swaps(origin_, position, first, lanes);
      if (first < position) {
        run<ramp::exchange>(first, first + lanes, job);
        run<ramp::none>(first + lanes, position);
        take_partners(position, first, lanes);
      } else {
        take_partners(position, first, lanes);
        run<ramp::none>(position + 1, first);
        run<ramp::exchange>(first, first + lanes, job);
      }
      const std::size_t aligned = one_more(std::max(position + 1, first + lanes));
      if (finish(aligned, lanes, filter)) report(first, lanes, filter, visit);
    });
  }

 private:
  // Rows a run writes at once: they stay in the first-level cache until they are costed.
  static constexpr std::size_t batch = 128;

  // Over the first jobs of the base: their tardiness, and its slope in time where that is convex.
  struct trend {
    double cost = 0;
    double slope = 0;
  };

  // Calls `body(first, lanes)` for blocks of the filter's positions up to `last`, without `own`.
  template <class Body>
  void for_blocks(const move_filter<cost_type>& filter, std::size_t last, std::size_t own,
                  const Body& body) const {
    const std::size_t end = std::min(filter.last, last) + 1;
    for (std::size_t first = filter.first; first < end;) {
      if (first == own && ++first == end) break;
      const std::size_t side_end = first < own ? std::min(own, end) : end;
      const std::size_t lanes = std::min(layout_.count, side_end - first);
      body(first, lanes);
      first += lanes;
    }
  }

  void begin(std::size_t origin, std::size_t inserted, const cost_type* sums, std::size_t stride,
             std::size_t lanes) {
    origin_ = origin;
    inserted_ = inserted;
    totals_.reset(sums, stride, lanes);
  }

  std::size_t extend_detour(const segment& gone, std::size_t from, std::size_t to) {
    lanes_.detour(gone, from, to, detour_ends_.data());
    cost_type sum = detour_sums_[from];
    for (std::size_t at = from; at < to; ++at) {
      detour_sums_[at + 1] = sum += totals_.job_cost(base()[at + gone.length], detour_ends_[at]);
    }
    return to;
  }

  // One more step, after which every lane has taken the same job last.
  std::size_t one_more(std::size_t position) {
    const std::size_t next = std::min(position + 1, base().size());
    run<ramp::none>(position, next);
    return next;
  }

  [[nodiscard]] std::byte* row_of(std::size_t position) const {
    return rows_.data() + (LateOnly ? (position - origin_ + inserted_) * layout_.bytes : 0);
  }
  [[nodiscard]] ticks last_completion(std::size_t lane) const {
    return layout_.get(last_row_, lane);
  }

  void account(const steps& work) {
    totals_.add(work);
    last_row_ = static_cast<const std::byte*>(work.rows) + ((work.count - 1) * layout_.bytes);
  }

  template <ramp Ramp>
  void run(std::size_t from, std::size_t to, job_id other = 0) {
    for (; from < to; from += batch) {
      const steps work{&base()[from], std::min(batch, to - from), row_of(from), Ramp, other};
      lanes_.template run<Ramp>(from, work);
      account(work);
    }
  }

  void take_partners(std::size_t position, std::size_t first, std::size_t lanes) {
    lanes_.take_partners(position, first, lanes, row_of(position));
    last_row_ = row_of(position);
    for (std::size_t l = 0; l < lanes; ++l) {
      totals_.add(l, totals_.job_cost(base()[first + l], last_completion(l)));
    }
  }

  // Runs the lanes from `from` to the end of the base. False if all proved too dear on the way.
  bool finish(std::size_t from, std::size_t lanes, const move_filter<cost_type>& filter) {
    const std::size_t size = base().size();
    for (std::size_t stride = 16; prunes(filter) && from + 8 < size; stride += stride / 2) {
      lanes_.compare(from);
      const auto too_dear = [&](std::size_t l) {
        return hopeless(l, from, lanes_.delay(l), filter.below);
      };
      if (all_lanes(lanes, too_dear)) return false;
      const std::size_t next = std::min(from + stride, size);
      run<ramp::none>(from, next);
      from = next;
    }
    run<ramp::none>(from, size);
    if constexpr (!costs_type::is_sum) {
      for (std::size_t l = 0; l < lanes; ++l) totals_.add(l, last_completion(l));
    }
    return true;
  }

  template <class Visit>
  void report(std::size_t first, std::size_t lanes, const move_filter<cost_type>& filter,
              const Visit& visit) {
    for (std::size_t l = 0; l < lanes; ++l) {
      const cost_type total = totals_[l];
      if (total < filter.below) visit(first + l, total, l);
    }
  }

  // Starts from the lane that failed the test last time, which is the likeliest to fail again.
  template <class Test>
  bool all_lanes(std::size_t lanes, const Test& test) {
    if (promising_ < lanes && !test(promising_)) return false;
    for (promising_ = 0; promising_ < lanes; ++promising_) {
      if (!test(promising_)) return false;
    }
    return true;
  }

  // Whether the filter can rule lanes out, in which case the trends are brought up to date.
  bool prunes(const move_filter<cost_type>& filter) {
    if (filter.below == infinite_cost<cost_type>) return false;
    if (costs_type::is_sum && known_trends_ < base().size()) update_trends();
    return true;
  }

  void update_trends() {
    const sequence_view jobs = base();
    const std::span<const ticks> end = ends();
    const bool convex = model_->traits.convex;
    trend sum = trends_[known_trends_];
    for (std::size_t i = known_trends_; i < jobs.size(); ++i) {
      const cost_type now = model_->costs.late(jobs[i], end[i]);
      sum.cost += static_cast<double>(now);
      if (convex) sum.slope += static_cast<double>(model_->costs.late(jobs[i], end[i] + 1) - now);
      trends_[i + 1] = sum;
    }
    known_trends_ = jobs.size();
  }

  // Whether the lane must cost `below` or more, if it still has to take the base's jobs from `from`
  // on with every machine at least `delay` later than in the base. They all complete that much
  // later, unless a release date absorbs it.
  bool hopeless(std::size_t lane, std::size_t from, ticks delay, cost_type below) {
    if (model_->rules.shop().has_releases()) delay = std::min<ticks>(delay, 0);
    if constexpr (!costs_type::is_sum) {
      return cost_of(base().size()) + delay >= below;
    } else {
      if (delay < 0 && !model_->traits.convex) return totals_[lane] >= below;
      const trend& all = trends_[base().size()];
      const auto shift = static_cast<double>(delay);
      const double rest =
          all.cost - trends_[from].cost + (shift * (all.slope - trends_[from].slope));
      const auto limit = static_cast<double>(below);
      const double rounding = 1e-9 * (all.cost + (std::abs(shift) * all.slope) + limit);
      // A whole number above below - 1 is below or more.
      const double margin = std::is_integral_v<cost_type> ? rounding - 1 : rounding;
      return static_cast<double>(totals_[lane]) + std::max(rest, 0.0) > limit + margin;
    }
  }

  lane_totals<Objective, LateOnly> totals_;
  const model<Objective>* model_;
  lane_layout layout_;
  Lanes lanes_;
  std::vector<cost_type> sums_;  // Entry i is the cost of the base's first i jobs.
  std::vector<cost_type> detour_sums_;
  std::vector<ticks> detour_ends_;
  std::vector<trend> trends_;
  std::vector<ticks> makespans_;
  scratch<std::byte> rows_;
  const std::byte* last_row_ = nullptr;
  std::size_t known_sums_ = 0;  // Less than the base's size if a penalty has thrown.
  std::size_t known_trends_ = 0;
  std::size_t origin_ = 0;    // The first position that the present block of lanes changes.
  std::size_t inserted_ = 0;  // How many jobs it inserts.
  std::size_t promising_ = 0;
};

}  // namespace flowshop::detail
