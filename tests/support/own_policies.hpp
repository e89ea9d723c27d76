#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <flowshop/model/capability.hpp>
#include <flowshop/penalty/objectives.hpp>
#include <flowshop/timing/stepwise.hpp>

// Objectives and stepwise timing models as a user would write them. Between them they lack each
// capability in turn, and each declares just those that it has.

namespace support {

using flowshop::capability;
using flowshop::instance;
using flowshop::job_id;
using flowshop::ticks;

enum class shape : std::uint8_t {
  sawtooth,  ///< Neither regular nor unimodal.
  valley,    ///< Unimodal, and not convex.
  vee,       ///< Convex, and not regular.
  stairs,    ///< Regular, and not convex.
  waiting,   ///< Regular and convex, and negative at times that no job can have.
};

template <flowshop::combine How>
struct shaped {
  static constexpr flowshop::combine combines = How;

  explicit shaped(shape given) : form(given) {
    if (form >= shape::stairs) holds = capability::regular;
    if (form == shape::vee || form == shape::waiting) holds = holds | capability::convex;
  }

  [[nodiscard]] ticks job_cost(const instance& shop, job_id job, ticks completion) const {
    const ticks late = completion - shop.due(job);
    const ticks weight = shop.jobs()[job].tardiness_weight;
    if (form == shape::sawtooth) return ((7 * completion) + job) % 11;
    if (form == shape::valley) return 1 + std::min<ticks>(late < 0 ? -late : 3 * late, 8 + job);
    if (form == shape::vee) return std::max(-2 * late, weight * late);
    if (form == shape::stairs) return weight * (std::max<ticks>(late + 3, 0) / 4);
    return completion - shop.release(job);
  }

  shape form;
  capability holds = capability::none;
};

template <class Base>
struct with_target : Base {
  using Base::Base;
  [[nodiscard]] static ticks target(const instance& shop, job_id job) { return shop.due(job); }
};

/// Its last term rises if the jobs' costs do, and otherwise does not.
template <class Base>
struct with_last : Base {
  using Base::Base;
  [[nodiscard]] ticks last_cost(const instance& /*shop*/, ticks completion) const {
    return this->form >= shape::stairs ? 2 * completion : 3 * (completion % 5);
  }
};

struct squared_makespan {
  static constexpr capability holds = capability::regular;
  [[nodiscard]] static ticks last_cost(const instance& /*shop*/, ticks completion) {
    return completion * completion;
  }
};

/// Linear about the middle of the way from the release to the due date.
struct midway {
  static constexpr int degree = 1;
  [[nodiscard]] static ticks target(const instance& shop, job_id job) {
    return (shop.release(job) + shop.due(job)) / 2;
  }
  [[nodiscard]] static ticks job_cost(const instance& shop, job_id job, ticks completion) {
    const ticks late = completion - target(shop, job);
    return late < 0 ? -late * (job % 3) : 2 * late;
  }
};

struct worst_tardiness : flowshop::tardiness<> {
  static constexpr flowshop::combine combines = flowshop::combine::maximum;
};

struct tardiness_and_makespan : flowshop::tardiness<> {
  static constexpr capability holds = capability::regular;
  [[nodiscard]] static ticks last_cost(const instance& /*shop*/, ticks completion) {
    return 3 * completion;
  }
};

/// It hides the cost of its base, whose target and shape then say nothing about it.
struct not_tardiness : flowshop::tardiness<> {
  [[nodiscard]] static ticks job_cost(const instance& /*shop*/, job_id job, ticks completion) {
    return (completion + job) % 4;
  }
};

enum class quirk : std::uint8_t {
  rush_hours,  ///< Work that starts in every other span of 8 ticks takes three times as long.
  gates,       ///< Work starts only at multiples of 4.
  halved,      ///< Work takes half its time.
  learning,    ///< Each job takes a tick less per machine than it would one place earlier.
  changeover,  ///< Set-ups by the job before, far from the triangle inequality.
  twin,        ///< The last stage has two machines, and a job takes the first that is free.
};

/// The state is the machines' free times, and then that of the twin, the number of jobs and the
/// last job, each of which stays 0 unless it matters.
struct quirky {
  using state = std::vector<ticks>;

  explicit quirky(quirk given) : rule(given) {
    using enum capability;
    if (rule == quirk::gates) holds = monotone | insertion_never_helps | line_is_relaxation;
    if (rule == quirk::halved || rule == quirk::twin) holds = monotone | insertion_never_helps;
    if (rule == quirk::rush_hours || rule == quirk::changeover) holds = line_is_relaxation;
  }

  [[nodiscard]] state start(const instance& shop) const {
    state free;
    for (const flowshop::machine& each : shop.machines()) free.push_back(each.ready);
    free.insert(free.end(), {rule == quirk::twin ? free.back() : 0, 0, 0});
    return free;
  }

  void step(const instance& shop, state& free, job_id job,
            std::span<flowshop::operation> operations) const {
    const std::size_t machines = shop.machine_count();
    ticks& placed = free[machines + 1];
    ticks& before = free[machines + 2];
    ticks clock = shop.release(job);
    for (std::size_t k = 0; k < machines; ++k) {
      ticks time = shop.time(job, k);
      const bool clash = rule == quirk::changeover && (before + (2 * job)) % 3 == 0;
      clock = std::max(clock, free[k] + (clash ? 40 : 0));
      if (rule == quirk::rush_hours && clock / 8 % 2 == 0) time *= 3;
      if (rule == quirk::gates) clock = (clock + 3) / 4 * 4;
      if (rule == quirk::halved) time /= 2;
      operations[k] = {clock, clock + std::max<ticks>(time - placed, 0)};
      free[k] = clock = operations[k].end;
    }
    if (rule == quirk::twin && free[machines] < clock)
      std::swap(free[machines - 1], free[machines]);
    if (rule == quirk::learning) ++placed;
    if (rule == quirk::changeover) before = job + 1;
  }

  [[nodiscard]] static std::span<const ticks> free_times(const state& free) { return free; }

  quirk rule;
  capability holds = capability::none;
};

}  // namespace support
