#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/limits.hpp>
#include <flowshop/penalty/concepts.hpp>
#include <flowshop/penalty/objectives.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop {

/// Above every cost that an evaluator can return.
template <class Cost>
inline constexpr Cost infinite_cost =
    std::numeric_limits<Cost>::has_infinity ? std::numeric_limits<Cost>::infinity()
                                            : std::numeric_limits<Cost>::max();

namespace detail {

/// No sequence may cost more.
template <class Cost>
inline constexpr Cost cost_limit = limits::cost;
template <>
inline constexpr double cost_limit<double> = 1e300;

template <class Cost>
[[noreturn]] void refuse_overflow(const job& data) {
  fail<limit_exceeded>({"job ", data.name, ": with its penalty the cost could pass the limit of ",
                        (std::is_integral_v<Cost> ? "2^62" : "1e300"),
                        "; use a coarser unit of time or smaller weights"});
}

template <class Cost>
Cost checked_product(Cost a, Cost b, const job& data) {
  if (b > 0 && !(a <= cost_limit<Cost> / b)) refuse_overflow<Cost>(data);
  return a * b;
}

template <class Cost>
Cost checked_sum(Cost a, Cost b, const job& data) {
  if (b > cost_limit<Cost> - a) refuse_overflow<Cost>(data);
  return a + b;
}

/// What a job's cost depends on. Deviations are measured from `target`. Under a penalty with a
/// degree the weights are its whole coefficients.
template <class Cost>
struct job_terms {
  ticks target = 0;
  Cost early_weight = 0;
  Cost late_weight = 0;
  /// What the user's functions call the job, also in a model of only some of the jobs.
  job_id id = 0;
};

/// `job_costs::over_time` is fastest for so many ticks in a row.
inline constexpr ticks tick_batch = 256;

struct steps;
struct lane_layout;
struct cost_cells;

/// The cost of each job by its completion. This is all that scans, bounds and searches see of an
/// objective's type, and they call it a batch at a time: the loops behind it inline the penalty.
template <class Cost>
class job_costs {
 public:
  using row_kernel = void (*)(const cost_cells*, const steps*, bool, std::int64_t*);

  job_costs(const job_costs&) = delete;
  job_costs& operator=(const job_costs&) = delete;
  virtual ~job_costs() = default;

  [[nodiscard]] std::span<const job_terms<Cost>> terms() const { return terms_; }
  /// The degree that all its penalties share, or `no_degree`.
  [[nodiscard]] int degree() const { return degree_; }

  [[nodiscard]] virtual Cost operator()(job_id job, ticks completion) const = 0;
  /// out[i] = the cost of jobs[i] at times[i] + offset.
  virtual void each(sequence_view jobs, const ticks* times, ticks offset, Cost* out) const = 0;
  /// out[i] = the job's cost at first + i x step.
  virtual void over_time(job_id job, ticks first, ticks step, std::span<Cost> out) const = 0;
  /// Takes the rows of `work` into the totals of the first `lanes` lanes.
  virtual void add_rows(const steps& work, const lane_layout& layout, std::size_t lanes,
                        Cost* totals) const = 0;
  /// The most that the job costs up to `horizon`. Throws if that is past `cost_limit`, or if the
  /// penalty is seen to break its contract.
  [[nodiscard]] virtual Cost worst(const instance& shop, job_id job, ticks horizon) const = 0;
  /// A `cost_kernel` that does the work of `add_rows`, if there is one. `wide`: sums may pass 2^32.
  [[nodiscard]] virtual row_kernel kernel(const lane_layout& /*layout*/, bool /*wide*/) const {
    return nullptr;
  }

  /// The same costs, where job i is `jobs[i]` here. Only for those that come from an objective.
  [[nodiscard]] virtual std::unique_ptr<const job_costs> of_jobs(sequence_view /*jobs*/) const {
    return nullptr;
  }

 protected:
  [[nodiscard]] plain_vector<job_terms<Cost>> terms_of(sequence_view jobs) const {
    plain_vector<job_terms<Cost>> chosen(jobs.size());
    for (std::size_t i = 0; i < jobs.size(); ++i) chosen[i] = terms_[jobs[i]];
    return chosen;
  }

  job_costs(plain_vector<job_terms<Cost>> terms, int degree)
      : terms_(std::move(terms)), degree_(degree) {}

 private:
  plain_vector<job_terms<Cost>> terms_;
  int degree_;
};

}  // namespace detail
}  // namespace flowshop
