#pragma once

#include <flowshop/search/context.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/search/portfolio/method.hpp>

namespace flowshop {

/// Takes out a few jobs, puts them back where they cost least, improves the result by local moves,
/// and keeps it or not; after Ruiz and Stützle 2007, "A simple and effective iterated greedy
/// algorithm for the permutation flowshop scheduling problem". An iteration is one such round.
///
/// It starts from the best schedule so far, or else from `neh`. Each thread walks on its own, and
/// goes back to the common best twice. Without a limit it takes the same time as `automatic`.
struct iterated_greedy {
  /// For a `portfolio`: the walk, and the searches on surrogates that suit the costs.
  template <class Cost, detail::model_kinds Kinds = detail::model_kinds{}>
  void enlist(method_roster<Cost>& roster) const;

  template <class Cost, detail::model_kinds Kinds = detail::model_kinds{}>
  void run(search_context<Cost>& context) const;

  /// The same for plans, with <flowshop/plant.hpp>.
  template <class Cost>
  void enlist(method_roster<Cost, plan>& roster) const;
  template <class Cost>
  void run(search_context<Cost, plan>& context) const;
};

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/improve/iterated_greedy.ipp>
#endif
