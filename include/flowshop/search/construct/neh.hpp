#pragma once

#include <flowshop/search/context.hpp>
#include <flowshop/search/portfolio/method.hpp>

namespace flowshop {

/// Takes the jobs in a priority order, and inserts each where it costs least, after Nawaz, Enscore
/// and Ham 1983, "A heuristic algorithm for the m-machine, n-job flow-shop sequencing problem". Of
/// equal places it takes the end, or else the first. When it has to stop, the rest follows in
/// order.
struct neh {
  /// For a `portfolio`: one short turn.
  template <class Cost>
  void enlist(method_roster<Cost>& roster) const;

  template <class Cost>
  void run(search_context<Cost>& context) const;

  /// The same for plans, with <flowshop/plant.hpp>.
  template <class Cost>
  void enlist(method_roster<Cost, plan>& roster) const;
  template <class Cost>
  void run(search_context<Cost, plan>& context) const;
};

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/construct/neh.ipp>
#endif
