#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <utility>

#include <flowshop/evaluate/costs/objective_costs.hpp>
#include <flowshop/evaluate/kernels/lane_layout.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/real/working_clock.hpp>

// An objective by the working time of its completions: the calendar becomes part of the penalty.

namespace flowshop::detail {

/// `working_clock::end`, by a table where that is small. Later times count as the last one that
/// ends by `horizon`, beyond which no schedule goes and no cost has been checked.
class real_ends {
 public:
  /// Lanes hold working times up to `reach`.
  real_ends(std::shared_ptr<const working_clock> clock, ticks horizon, ticks reach)
      : clock_(std::move(clock)), last_(clock_->worked(horizon)) {
    if (reach > most_tabled || clock_->end(last_) > std::numeric_limits<std::int32_t>::max())
      return;
    table_.resize(static_cast<std::size_t>(std::min(reach, last_)) + 1);
    for (std::size_t work = 0; work < table_.size(); ++work) {
      table_[work] = static_cast<std::uint32_t>(clock_->end(static_cast<ticks>(work)));
    }
  }

  [[nodiscard]] const working_clock& clock() const { return *clock_; }
  [[nodiscard]] ticks last() const { return last_; }
  /// Empty, or the ends of all working times that a lane in use can hold.
  [[nodiscard]] std::span<const std::uint32_t> table() const { return table_; }
  [[nodiscard]] ticks operator()(ticks work) const {
    const auto index = static_cast<std::size_t>(work);
    return index < table_.size() ? table_[index] : clock_->end(std::min(work, last_));
  }

 private:
  static constexpr ticks most_tabled = 1 << 19;

  std::shared_ptr<const working_clock> clock_;
  ticks last_;
  plain_vector<std::uint32_t> table_;
};

/// The `real` costs, which must outlive these, by working time. They have no degree.
template <class Cost>
class calendar_costs final : public job_costs<Cost> {
 public:
  calendar_costs(const job_costs<Cost>& real, std::shared_ptr<const real_ends> ends, bool falls)
      : job_costs<Cost>(terms_of(real, *ends, falls), no_degree),
        real_(real),
        ends_(std::move(ends)) {}

  [[nodiscard]] Cost operator()(job_id job, ticks completion) const override {
    return real_(job, (*ends_)(completion));
  }

  void each(sequence_view jobs, const ticks* times, ticks offset, Cost* out) const override {
    ticks ends[batch];
    for (std::size_t first = 0; first < jobs.size(); first += batch) {
      const std::size_t count = std::min(batch, jobs.size() - first);
      for (std::size_t i = 0; i < count; ++i) ends[i] = (*ends_)(times[first + i] + offset);
      real_.each(jobs.subspan(first, count), ends, 0, out + first);
    }
  }

  void over_time(job_id job, ticks first, ticks step, std::span<Cost> out) const override {
    for (Cost& cost : out) {
      cost = (*this)(job, first);
      first += step;
    }
  }

  void add_rows(const steps& work, const lane_layout& layout, std::size_t lanes,
                Cost* totals) const override {
    const std::span<const std::uint32_t> table = ends_->table();
    layout.dispatch([&]<class T>(T) {
      if (table.empty()) {
        return add_as<T, std::uint64_t>(work, layout, lanes, totals, [this](T end) {
          return (*ends_)(static_cast<ticks>(std::min<std::uint64_t>(end, limits::total_time)));
        });
      }
      add_as<T, std::uint32_t>(work, layout, lanes, totals, [table](T end) {
        return table[std::min<std::size_t>(end, table.size() - 1)];
      });
    });
  }

  [[nodiscard]] Cost worst(const instance& shop, job_id job, ticks horizon) const override {
    return real_.worst(shop, job, (*ends_)(horizon));
  }

 private:
  static constexpr std::size_t batch = most_lanes;  // So that no ramp is cut in two.

  // A target within a break becomes the cheaper of the completions next to it.
  static plain_vector<job_terms<Cost>> terms_of(const job_costs<Cost>& real, const real_ends& ends,
                                                bool falls) {
    auto terms = plain_vector<job_terms<Cost>>::copy_of(real.terms());
    for (job_id j = 0; j < terms.size(); ++j) {
      ticks& target = terms[j].target;
      target = ends.clock().worked(target);
      if (falls && target >= 0 && real(j, ends(target + 1)) < real(j, ends(target))) ++target;
    }
    return terms;
  }

  // The real costs read rows of `Real` ends, with as many lanes.
  template <class T, class Real, class End>
  [[gnu::always_inline]] void add_as(const steps& work, const lane_layout& layout,
                                     std::size_t lanes, Cost* totals, const End& end) const {
    Real rows[batch * most_lanes];
    lane_layout wider = layout;
    wider.width = sizeof(Real);
    for (std::size_t first = 0; first < work.count; first += batch) {
      const steps part{work.jobs + first, std::min(batch, work.count - first), rows, work.shape,
                       work.other};
      const T* from = static_cast<const T*>(work.rows) + (first * layout.count);
#pragma GCC unroll 8
      for (std::size_t i = 0; i < part.count * layout.count; ++i) {
        rows[i] = static_cast<Real>(end(from[i]));
      }
      real_.add_rows(part, wider, lanes, totals);
    }
  }

  const job_costs<Cost>& real_;
  std::shared_ptr<const real_ends> ends_;
};

/// Likewise, the term on the last completion.
template <class Cost>
class calendar_last_term final : public last_term<Cost> {
 public:
  calendar_last_term(const objective_costs<Cost>& real, std::shared_ptr<const real_ends> ends)
      : real_(real), ends_(std::move(ends)) {}

  [[nodiscard]] Cost operator()(ticks completion) const override {
    return real_.last_cost((*ends_)(completion));
  }

 private:
  const objective_costs<Cost>& real_;
  std::shared_ptr<const real_ends> ends_;
};

/// The deviations from the `target` in working time at which a job's cost may bend or step: its
/// `own` from the `real_target`, its deadline, and every break.
inline penalty_breakpoints calendar_breakpoints(const penalty_breakpoints& own, ticks real_target,
                                                ticks target, ticks deadline,
                                                const real_ends& ends) {
  const working_clock& clock = ends.clock();
  plain_vector<knot> knots;
  own.list_knots(0, real_target, ends(ends.last()), knots);
  plain_vector<ticks> times = plain_vector<ticks>::copy_of(clock.stops());
  times.push_back(std::min(deadline, ends.last()));
  times.push_back(clock.worked(real_target));
  for (const knot& each : knots) times.push_back(clock.worked(each.time));
  penalty_breakpoints all;
  for (const job_id i : jobs_by(times)) {
    // Either side lists the tick further from the target as well.
    if (times[i] >= target) all.late.push_back(times[i] - target);
    if (times[i] < target) all.early.push_back(target - times[i] - 1);
  }
  std::reverse(all.early.begin(), all.early.end());
  return all;
}

/// The `real` objective, with its penalties for missed deadlines, by working time. It must outlive
/// the result. The makespan alone stays a makespan, and so is in working time too.
template <class Cost>
objective_costs<Cost> costs_by_calendar(const objective_costs<Cost>& real,
                                        const std::shared_ptr<const real_ends>& ends) {
  using enum capability;
  objective_costs<Cost> costs;
  costs.kind = real.kind;
  costs.holds = real.holds;
  if (real.has(makespan)) {
    costs.last_rate = real.last_rate;
    costs.keeps_deadlines = false;
    return costs;
  }
  costs.holds = without(costs.holds, convex | only_if(real.has_last(), weighted_sum));
  const auto wrap = [&](const auto& own, bool falls) -> typename objective_costs<Cost>::pointer {
    if (own == nullptr) return nullptr;
    return std::make_unique<calendar_costs<Cost>>(*own, ends, falls);
  };
  const bool falls = real.has(unimodal) && !real.has(regular);
  costs.jobs = wrap(real.jobs, falls);
  costs.unpenalised = wrap(real.unpenalised, falls);
  costs.late = wrap(real.late, false);
  if (real.has_last()) costs.last = std::make_unique<calendar_last_term<Cost>>(real, ends);
  // A tick of work past a deadline is at least a real one, so its `of` is still a bound.
  costs.big_m = real.big_m;
  costs.keeps_deadlines = real.keeps_deadlines;
  for (ticks& deadline : costs.big_m.deadlines) {
    if (deadline <= limits::total_time) deadline = ends->clock().worked(deadline);
  }
  if (!real.breakpoints) return costs;
  costs.breakpoints = [&real, ends, jobs = costs.jobs.get(),
                       deadlines = costs.big_m.deadlines](job_id j) {
    return calendar_breakpoints(real.breakpoints(j), real.plain()->terms()[j].target,
                                jobs->terms()[j].target,
                                deadlines.empty() ? ends->last() : deadlines[j], *ends);
  };
  return costs;
}

}  // namespace flowshop::detail
