#pragma once

#include <cstddef>

// The constants of the searches of a shop of stages. They were chosen by trial on published and
// generated shops.

namespace flowshop::detail {

struct list_tuning {
  /// The weights of the search of lists, beside 1 for that of plans.
  static constexpr double for_makespan = 0.5;
  static constexpr double for_pools = 3;  ///< Where each stage's machines are interchangeable.
  static constexpr double for_others = 0.5;
  static constexpr double for_idle = 0.15;
  static constexpr double for_plain_line = 3;
  /// A turn begins again if it is this much longer than all before it.
  static constexpr double fresh_start = 2;
  /// The parts of a turn for the fluid line, and then of the rest for the race of the rules.
  static constexpr double fluid = 0.25;
  static constexpr double fluid_for_makespan = 0.1;
  static constexpr double race = 0.5;
  /// From so many jobs on pools, annealing gets that part before iterated greedy.
  static constexpr std::size_t many_jobs = 50;
  static constexpr double annealing = 0.8;

  /// The share of the losses that annealing accepts. Each is the least in a `window` of positions.
  static constexpr double first_share = 0.1;
  static constexpr double first_share_for_makespan = 0.05;
  static constexpr double last_share = 0.01;
  static constexpr double list_steering = 0.05;
  static constexpr std::size_t window = 8;
  static constexpr double near_chance = 0.4;
  static constexpr double swap_chance = 0.35;
  static constexpr double list_block_chance = 0.2;
  static constexpr double end_chance =
      0.4;  ///< Under makespan, the first and last jobs matter most.
};

struct path_tuning {
  /// The softness of the maximum, in mean times of an operation.
  static constexpr double first_softness = 0.12;
  static constexpr double last_softness = 0.06;
  /// Temperatures, in the same unit.
  static constexpr double first_heat = 0.024;
  static constexpr double last_heat = 0.003;
  static constexpr double most_softness = 0.4;
  /// With fewer passes it starts cooler. A pass takes that effort for each operation.
  static constexpr double enough_passes = 4000;
  static constexpr double operation_effort = 80;
  /// On a plain line, and up to so many operations, moves of whole jobs get half of the time.
  static constexpr std::size_t few_operations = 60;
  static constexpr std::size_t steps = 32;
  static constexpr std::size_t other_machines =
      2;  ///< The other machines that each operation tries.
};

struct move_tuning {
  /// The share of the moves with a loss that it accepts, at first and at last.
  static constexpr double first_acceptance = 0.04;
  static constexpr double first_acceptance_for_pools = 0.02;
  static constexpr double last_acceptance = 0.005;
  static constexpr double steering = 0.01;
  /// With fewer moves for each operation it starts cooler. A move takes that effort for each.
  static constexpr double enough_moves = 500;
  static constexpr double move_effort = 2;

  /// How often it tries each kind of move.
  static constexpr std::size_t shifts = 8;
  static constexpr std::size_t swaps = 3;
  static constexpr std::size_t tails = 1;
  static constexpr std::size_t job_shifts = 5;
  static constexpr std::size_t job_swaps = 1;
  static constexpr std::size_t reinsertions = 6;
  static constexpr std::size_t rejections = 2;

  static constexpr std::size_t longest_block = 8;
  static constexpr double block_chance = 0.5;
  static constexpr double family_chance = 0.5;       ///< That it moves next to a job of its family.
  static constexpr std::size_t operation_reach = 2;  ///< In positions on a machine.
  static constexpr std::size_t job_reach = 8;
  static constexpr double far_chance = 0.25;
  static constexpr double whole_route_chance = 0.45;
  /// A reinserted operation tries so many positions on each machine, with that noise in mean times.
  static constexpr std::size_t gaps = 3;
  static constexpr double noise = 0.6;
};

}  // namespace flowshop::detail
