#pragma once

#include <flowshop/search/context.hpp>
#include <flowshop/search/papers/dispatch.hpp>

// The rules of Schaller and Valente, "A Comparison of Dispatching Heuristics in a Permutation Flow
// Shop to Minimize Total Earliness and Tardiness with Unforced Idle Time Allowed", and SSPT. Each
// gives a sequence under any model, and none looks at weights.

namespace flowshop {

/// Earliest due date first. O(jobs log jobs).
struct edd {
  template <class Cost>
  void run(search_context<Cost>& context) const;
  /// At each stage of parallel machines, with <flowshop/plant.hpp>.
  template <class Cost>
  void run(search_context<Cost, plan>& context) const;
};

/// Shortest sum of times and pauses first. O(jobs log jobs).
struct sspt {
  template <class Cost>
  void run(search_context<Cost>& context) const;
};

/// A `dispatch` by modified due date: the later of a job's due date and its completion.
struct mdd {
  template <class Cost>
  void run(search_context<Cost>& context) const;
  /// At each stage of parallel machines, with <flowshop/plant.hpp>.
  template <class Cost>
  void run(search_context<Cost, plan>& context) const;
};

/// A `dispatch` by least slack.
struct slk {
  template <class Cost>
  void run(search_context<Cost>& context) const;
};

/// A `dispatch` by least slack per tick in the line: SLK/P.
struct slkp {
  template <class Cost>
  void run(search_context<Cost>& context) const;
};

/// A `dispatch` that takes late jobs shortest first and jobs with much slack longest first, and
/// blends the two in between.
struct lin1 {
  /// Slack is much from this share, 0 to 1, of the time that the waiting jobs need at least.
  double threshold_weight = 1;

  template <class Cost>
  void run(search_context<Cost>& context) const;
};

/// As `lin1`, but it takes jobs with much slack as `slkp` does.
struct lin2 {
  double threshold_weight = 1;

  template <class Cost>
  void run(search_context<Cost>& context) const;
};

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/papers/dispatch_rules.ipp>
#endif
