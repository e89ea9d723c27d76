#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/bound/taillard_bound.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/limits.hpp>
#include <flowshop/support/random.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/models.hpp>

// Random instances after the experiments of five papers: `generate(recipe, seed)`. One recipe and
// seed give one instance on every platform, in O(jobs x machines). All draws are uniform.

namespace flowshop {

/// Gupta (1976): times from 0 to 99.
struct makespan_recipe {
  std::size_t jobs = 7;
  std::size_t machines = 5;
};

/// Gupta (1971): times from 0 to 99, due dates from 0 to 999, tardiness weights from 0 to 9.
struct weighted_tardiness_recipe {
  std::size_t jobs = 7;
  std::size_t machines = 5;
};

/// Gupta, Lauff and Werner: two machines, times from 1 to `max_time`, and one due date:
/// `due_factor` times the larger machine load.
struct common_due_date_recipe {
  std::size_t jobs = 20;
  ticks max_time = 20;
  double due_factor = 0.5;
};

/// Schaller and Valente: times from 1 to 100, and due dates within (1 - `tightness` +- `range` / 2)
/// times Taillard's bound on the makespan.
struct just_in_time_recipe {
  std::size_t jobs = 20;
  std::size_t machines = 5;
  double tightness = 0.2;
  double range = 0.6;
};

/// The paper on exact time lags: times from 20 to 50, lags from 0 to `max_lag`, and due dates as in
/// `just_in_time_recipe`, from a bound that counts the lags.
struct exact_lags_recipe {
  std::size_t jobs = 20;
  std::size_t machines = 5;
  double tightness = 0.2;
  double range = 0.25;
  ticks max_lag = 100;
};

namespace detail {

inline std::vector<ticks> draw_times(random_source& random, std::size_t count, ticks low,
                                     ticks high) {
  std::vector<ticks> times(count);
  for (ticks& time : times) time = random.between(low, high);
  return times;
}

inline std::vector<job> draw_jobs(random_source& random, std::size_t count, std::size_t machines,
                                  ticks low, ticks high) {
  check_size(count, machines);
  std::vector<job> jobs(count);
  for (job& each : jobs) each.times = draw_times(random, machines, low, high);
  return jobs;
}

inline void check_factor(double factor, const char* name) {
  if (!(factor >= 0 && factor <= 1000)) {
    throw invalid_input(std::string(name) + " is " + std::to_string(factor) +
                        ", and must be from 0 to 1000");
  }
}

/// The nearest tick; where that is past the limit, one that an instance refuses.
inline ticks scale_time(ticks time, double factor) {
  constexpr auto beyond = static_cast<double>(limits::value + 1);
  return std::llround(std::clamp(static_cast<double>(time) * factor, -beyond, beyond));
}

inline instance with_drawn_due_dates(std::vector<job> jobs, random_source& random, double tightness,
                                     double range) {
  check_factor(tightness, "the tightness");
  check_factor(range, "the range");
  const line rules(instance(jobs), exact_lags{});
  ticks bound = taillard_bound(rules);
  for (job_id j = 0; j < jobs.size(); ++j) bound = std::max(bound, rules.length(j));
  const ticks low = scale_time(bound, 1 - tightness - (range / 2));
  const ticks high = scale_time(bound, 1 - tightness + (range / 2));
  for (job& each : jobs) each.due = random.between(low, high);
  return instance(std::move(jobs));
}

}  // namespace detail

/// A random instance, the same for one recipe and seed on every platform.
[[nodiscard]] inline instance generate(const makespan_recipe& recipe, std::uint64_t seed) {
  random_source random(seed);
  return instance(detail::draw_jobs(random, recipe.jobs, recipe.machines, 0, 99));
}

[[nodiscard]] inline instance generate(const weighted_tardiness_recipe& recipe,
                                       std::uint64_t seed) {
  random_source random(seed);
  std::vector<job> jobs = detail::draw_jobs(random, recipe.jobs, recipe.machines, 0, 99);
  for (job& each : jobs) {
    each.due = random.between(0, 999);
    each.tardiness_weight = random.between(0, 9);
  }
  return instance(std::move(jobs));
}

[[nodiscard]] inline instance generate(const common_due_date_recipe& recipe, std::uint64_t seed) {
  detail::check_factor(recipe.due_factor, "the due factor");
  detail::check_value(recipe.max_time, [] { return std::string("the longest time"); });
  if (recipe.max_time == 0) throw invalid_input("the longest time is 0, and must be at least 1");
  random_source random(seed);
  std::vector<job> jobs = detail::draw_jobs(random, recipe.jobs, 2, 1, recipe.max_time);
  ticks first_load = 0;
  ticks second_load = 0;
  for (const job& each : jobs) {
    detail::add_time(first_load, each.times[0]);
    detail::add_time(second_load, each.times[1]);
  }
  const ticks due = detail::scale_time(std::max(first_load, second_load), recipe.due_factor);
  for (job& each : jobs) each.due = due;
  return instance(std::move(jobs));
}

[[nodiscard]] inline instance generate(const just_in_time_recipe& recipe, std::uint64_t seed) {
  random_source random(seed);
  std::vector<job> jobs = detail::draw_jobs(random, recipe.jobs, recipe.machines, 1, 100);
  return detail::with_drawn_due_dates(std::move(jobs), random, recipe.tightness, recipe.range);
}

[[nodiscard]] inline instance generate(const exact_lags_recipe& recipe, std::uint64_t seed) {
  detail::check_value(recipe.max_lag, [] { return std::string("the longest lag"); });
  random_source random(seed);
  std::vector<job> jobs = detail::draw_jobs(random, recipe.jobs, recipe.machines, 20, 50);
  const std::size_t gaps = std::max<std::size_t>(recipe.machines, 1) - 1;
  for (job& each : jobs) each.lags = detail::draw_times(random, gaps, 0, recipe.max_lag);
  return detail::with_drawn_due_dates(std::move(jobs), random, recipe.tightness, recipe.range);
}

}  // namespace flowshop
