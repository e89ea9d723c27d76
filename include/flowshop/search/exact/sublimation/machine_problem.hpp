#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <optional>
#include <vector>

#include <flowshop/bound/fixed_point.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail::one_machine {

/// A job by its rank, or a unit of idle time, which ranks last.
using item = std::uint16_t;
inline constexpr item no_item = std::numeric_limits<item>::max();

/// Costs and multipliers are whole numbers held in doubles. Sums along a schedule stay below 2^53
/// and so are exact on every platform, while those along other paths cannot overflow.
inline constexpr double unreachable = std::numeric_limits<double>::infinity();
inline constexpr int cost_bits = 42;

/// The two cheapest paths to a node that come from different items. With them a path never goes
/// back at once to the job that it came from.
struct label {
  double best = unreachable;
  double second = unreachable;
  item from = no_item;

  void offer(double value, item by) {
    second = std::min(second, std::max(best, value));
    from = value < best ? by : from;
    best = std::min(best, value);
  }
  /// `barred` is a job, or anything above all items.
  [[nodiscard]] double without(std::uint32_t barred) const {
    return from == barred ? second : best;
  }
};

/// The grid of time on which some optimal timetable of one machine lies.
struct time_grid {
  ticks origin = 0;
  ticks unit = 1;
  std::size_t end = 0;
  bool idles = false;

  /// None if a job takes no time, or if a job may have to wait although waiting can pay.
  template <class Cost>
  static std::optional<time_grid> of(const any_evaluator<Cost>& model) {
    const line& rules = model.line();
    const model_traits& traits = model.traits();
    time_grid grid{.origin = rules.empty_front()[0], .unit = 0};
    ticks total = 0;
    ticks opening = 0;
    for (job_id j = 0; j < rules.shop().job_count(); ++j) {
      const ticks length = rules.length(j);
      if (length == 0) return std::nullopt;
      const ticks release = rules.earliest(j) - length - grid.origin;
      const ticks target = traits.idle ? std::max<ticks>(model.target(j) - grid.origin, 0) : 0;
      total += length;
      opening = std::max({opening, release, target});
      grid.unit = std::gcd(std::gcd(grid.unit, length), std::gcd(release, target));
    }
    if (opening > 0 && !traits.idle && !traits.regular) return std::nullopt;
    if (traits.idle && traits.degree != 1) grid.unit = 1;
    grid.idles = opening > 0;
    grid.end = static_cast<std::size_t>(std::min(opening + total, model.horizon() - grid.origin) /
                                        grid.unit);
    return grid;
  }
};

/// One machine as items that fill the grid without a gap, and their costs by the time they end.
class machine_problem {
 public:
  /// The costs are unset until `tabulate`.
  template <class Cost>
  machine_problem(const any_evaluator<Cost>& model, const time_grid& grid) : grid_(grid) {
    jobs_ = ordered_by(model.shop().job_count(), [&](job_id a, job_id b) {
      return model.target(a) != model.target(b) ? model.target(a) < model.target(b)
                                                : model.line().length(a) < model.line().length(b);
    });
    for (const job_id j : jobs_) {
      lengths_.push_back(static_cast<std::size_t>(model.line().length(j) / grid.unit));
    }
    if (grid.idles) lengths_.push_back(1);
    costs_.reserve(items() * (end() + 1));
  }

  /// Sets the next job's costs. Those from the scale's ceiling on are `unreachable`. O(end).
  template <class Cost>
  void tabulate(const any_evaluator<Cost>& model, const fixed_point<Cost, cost_bits>& scale,
                item job) {
    costs_.resize((job + 1U == jobs() ? items() : job + 1U) * (end() + 1));
    for (std::size_t time = 0; time <= end(); ++time) {
      const ticks completion = grid_.origin + (static_cast<ticks>(time) * grid_.unit);
      const Cost cost = completion < model.line().earliest(jobs_[job])
                            ? scale.ceiling()
                            : model.job_cost(jobs_[job], completion);
      costs_[(job * (end() + 1)) + time] =
          cost < scale.ceiling() ? static_cast<double>(scale.scale(cost)) : unreachable;
    }
  }

  [[nodiscard]] std::size_t jobs() const { return jobs_.size(); }
  [[nodiscard]] std::size_t items() const { return lengths_.size(); }
  [[nodiscard]] std::size_t end() const { return grid_.end; }
  [[nodiscard]] job_id job_of(item job) const { return jobs_[job]; }
  [[nodiscard]] std::size_t length(item each) const { return lengths_[each]; }
  [[nodiscard]] double cost(item each, std::size_t time) const {
    return costs_[(each * (end() + 1)) + time];
  }
  /// What a path must not come from if it goes on with this item. Idle time may repeat.
  [[nodiscard]] std::uint32_t barred_by(item each) const {
    return each < jobs_.size() ? each : std::uint32_t{no_item} + 1;
  }

  /// Whether another order of these neighbours, begun at `start`, is cheaper, or as cheap and first
  /// by rank. The optimal schedule that is first by rank holds no such run.
  template <std::size_t Count>
  [[nodiscard]] bool dominated(const std::array<item, Count>& run, std::size_t start) const {
    constexpr std::size_t all = (1U << Count) - 1;
    std::array<std::size_t, all + 1> times{start};
    for (std::size_t i = 0; i < Count; ++i) {
      for (std::size_t set = 0; set < 1U << i; ++set)
        times[set | 1U << i] = times[set] + length(run[i]);
    }
    // The least that the others cost after each set.
    std::array<double, all + 1> rest{};
    for (std::size_t set = all; set-- > 0;) {
      const bool on_run = (set & (set + 1)) == 0;
      double least = unreachable;
      std::size_t first = Count;
      for (std::size_t i = 0; i < Count; ++i) {
        const std::size_t next = set | 1U << i;
        if (next == set) continue;
        const double value = cost(run[i], times[next]) + rest[next];
        if (first == Count) {
          first = i;
        } else if (on_run && (value < least || (value == least && run[i] < run[first]))) {
          return true;
        }
        least = std::min(least, value);
      }
      rest[set] = least;
    }
    return false;
  }

 private:
  time_grid grid_;
  std::vector<job_id> jobs_;  // By rank: by target, then length.
  plain_vector<std::size_t> lengths_;
  plain_vector<double> costs_;  // By item, then time.
};

}  // namespace flowshop::detail::one_machine
