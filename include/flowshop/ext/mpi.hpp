#pragma once

// Searches on several processes. It needs MPI 3: link `flowshop::mpi`.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <mpi.h>

#include <concepts>
#include <optional>
#include <utility>

#include <flowshop/ext/mpi/islands.hpp>
#include <flowshop/ext/mpi/options.hpp>
#include <flowshop/ext/mpi/shared_proof.hpp>
#include <flowshop/search/solve.hpp>

namespace flowshop::mpi {

/// `flowshop::solve` on all ranks of `communicator`. Each calls it with the same model and kind of
/// search, and all get the same result. A `branch_and_bound` of one line divides its tree among
/// them. Any other search runs on each rank and thread as an island with its own seed, and sees the
/// others' best schedule within milliseconds. Islands and threads need `MPI_THREAD_FUNNELED`.
///
/// Limits, stop tokens and observers are each rank's own. If anything throws on one rank, this
/// throws on all.
template <class Evaluator, class Search>
result<typename Evaluator::cost_type, detail::solution_of<Evaluator>> solve(
    MPI_Comm communicator, const Evaluator& model, const Search& search,
    detail::options_for<Evaluator> options = {}, checkpointing checkpoint = {}) {
  using cost_type = typename Evaluator::cost_type;
  using solution = detail::solution_of<Evaluator>;
  constexpr bool has_tree = std::same_as<Search, branch_and_bound> && !std::same_as<solution, plan>;
  static_assert(detail::require_search<Search, cost_type, solution>());
  detail::rank_group group(communicator);
  detail::synchroniser<cost_type, solution> ranks(group, std::move(checkpoint));
  std::optional<detail::islands<cost_type, solution>> islands;
  std::optional<search_context<cost_type, solution>> context;
  ranks.attempt([&] {
    bool divides = false;
    if constexpr (has_tree) {
      const detail::search_problem<cost_type, solution> posed(model, options.jobs);
      divides = detail::kind_of_tree(posed.model, search.bounds) != detail::tree_kind::none;
    }
    if (!divides) islands.emplace(ranks, options);
    if (options.threads != 1 && !detail::rank_group::allows_threads()) {
      throw unsupported("islands and threads need MPI_Init_thread with MPI_THREAD_FUNNELED");
    }
    if (group.rank() > 0) options.seed = random_source(options.seed + group.rank()).bits();
    context.emplace(model, std::move(options));
    detail::begin_run(*context);
  });
  ranks.open(context ? &*context : nullptr, islands.has_value());
  if (islands) {
    islands->run(*context, [&](search_context<cost_type, solution>& island) {
      detail::run_search<Evaluator>(search, island);
    });
  } else if constexpr (has_tree) {
    context->credit_to("tree",
                       [&] { detail::shared_proof<cost_type>(*context, ranks, search).run(); });
  }
  return ranks.close(*context);
}

}  // namespace flowshop::mpi

#pragma pop_macro("max")
#pragma pop_macro("min")
