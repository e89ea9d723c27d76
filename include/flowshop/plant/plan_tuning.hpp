#pragma once

#include <cstddef>

// The constants of the search of plans. They were chosen by trial on published and generated
// plants.

namespace flowshop::detail {

struct plan_tuning {
  /// Temperatures are relative to the mean loss; see `metropolis`.
  static constexpr double hot = 0.6;
  static constexpr double hot_for_maximum = 0.35;
  static constexpr double hot_for_one_line = 0.3;
  static constexpr double hot_per_machine = 0.15;  ///< Short lines take less.
  static constexpr double cooling = 0.2;           ///< The part of that which is left at the end.
  /// With fewer rounds for each job it starts cooler. A round takes about that effort.
  static constexpr double enough_rounds = 60;
  static constexpr double round_effort = 60'000;

  /// See `plan_score`. The target lies so many temperatures below the best cost.
  static constexpr double slope_below_target = 0.15;
  static constexpr double margin = 2;

  static constexpr std::size_t fewest_removed = 2;
  static constexpr std::size_t most_removed = 8;
  static constexpr std::size_t most_removed_for_maximum = 4;
  static constexpr std::size_t most_ruined_lines = 3;
  static constexpr std::size_t spread = 5;  ///< Of the removed jobs, in positions to each side.
  static constexpr std::size_t most_recalled = 4;  ///< Of the rejected jobs, in one round.
  static constexpr std::size_t recall_draws = 4;   ///< Of which it takes the nearest in time.
  static constexpr std::size_t most_linked = 64;  ///< Jobs that precedence lets move only together.
  static constexpr double tail_chance = 0.15;

  /// The positions that a scan covers to each side: usually, and now and then or in
  /// linear time.
  static constexpr std::size_t reach = 16;
  static constexpr std::size_t far_reach = 128;
  static constexpr double far_chance = 0.05;
  static constexpr std::size_t most_scanned_lines = 10;

  /// An exchange picks its partner among so many, which stand within so many positions.
  static constexpr std::size_t partners = 2;
  static constexpr std::size_t partners_for_makespan = 4;
  static constexpr std::size_t partner_reach = 3;
  static constexpr double second_exchange_chance = 0.5;
  static constexpr double block_chance = 0.15;
  static constexpr std::size_t longest_block = 4;

  /// From so many jobs on a line, the searches of one line get as much time as the walk.
  static constexpr double jobs_for_single_lines = 200;
  static constexpr double fewest_jobs_for_single_lines = 60;
};

}  // namespace flowshop::detail
