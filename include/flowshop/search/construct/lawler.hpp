#pragma once

#include <flowshop/search/context.hpp>

namespace flowshop {

/// The rule of Lawler 1973, "Optimal Sequencing of a Single Machine Subject to Precedence
/// Constraints", for a maximum of costs that never fall: of the jobs that may go last, the cheapest
/// there does. It proves the optimum on one machine of a declarative line without release dates,
/// and is otherwise a heuristic that sees only the busiest machine. O(jobs^2).
struct lawler {
  template <class Cost>
  void run(search_context<Cost>& context) const;
};

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/construct/lawler.ipp>
#endif
