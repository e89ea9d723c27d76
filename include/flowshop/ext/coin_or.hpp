#pragma once

// Solves the positional MILP with COIN-OR Cbc and Clp. Link the CMake target flowshop::coin_or.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <ClpEventHandler.hpp>
#include <CoinError.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>

#include <flowshop/milp/positional.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/search/construct/dispatch_rules.hpp>
#include <flowshop/search/context.hpp>

namespace flowshop {
namespace detail {

/// The model, if the solvers can be trusted with it. They work to tolerances of about 1e-7 of the
/// largest number, so a tick must be more than that.
template <class Evaluator>
milp_model milp_for_coin_or(const Evaluator& model) {
  constexpr ticks latest = 1'000'000;
  ticks reach = model.horizon();
  for (job_id j = 0; j < model.shop().job_count(); ++j) reach = std::max(reach, -model.target(j));
  if (reach > latest) {
    throw limit_exceeded("times up to " + std::to_string(reach) + " are past the limit of " +
                         std::to_string(latest) +
                         " within which COIN-OR is exact; use a coarser unit of time");
  }
  check_milp_size(model.shop(), 200'000);
  return positional_milp(model);
}

inline void load_milp(OsiClpSolverInterface& solver, const milp_model& model) {
  const double infinity = solver.getInfinity();
  std::vector<double> coefficients;
  std::vector<int> columns;
  std::vector<CoinBigIndex> starts{0};
  std::vector<double> floors;
  std::vector<double> ceilings;
  for (const milp_model::constraint& row : model.constraints) {
    for (const milp_model::term& term : row.terms) {
      coefficients.push_back(term.coefficient);
      columns.push_back(static_cast<int>(term.variable));
    }
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
    floors.push_back(row.relation == milp_model::relation::at_most ? -infinity : row.value);
    ceilings.push_back(row.relation == milp_model::relation::at_least ? infinity : row.value);
  }
  std::vector<double> costs;
  std::vector<double> uppers;
  for (const milp_model::variable& each : model.variables) {
    costs.push_back(each.cost);
    uppers.push_back(each.binary ? 1 : infinity);
  }
  const CoinPackedMatrix matrix(false, static_cast<int>(costs.size()),
                                static_cast<int>(floors.size()), starts.back(), coefficients.data(),
                                columns.data(), starts.data(), nullptr);
  solver.messageHandler()->setLogLevel(0);
  solver.loadProblem(matrix, nullptr, uppers.data(), costs.data(), floors.data(), ceilings.data());
  for (std::size_t i = 0; i < costs.size(); ++i) {
    if (model.variables[i].binary) solver.setInteger(static_cast<int>(i));
  }
}

/// A solver's bound as a cost, less what its tolerances may have added.
template <class Cost>
Cost trusted_bound(double value) {
  const double safe = std::max(value - 1e-6 - (1e-9 * value), 0.0);
  return static_cast<Cost>(std::is_integral_v<Cost> ? std::ceil(safe) : safe);
}

/// Runs `work`, and turns COIN-OR's exception, which is no `std::exception`, into ours.
template <class Work>
auto with_coin_or(const Work& work) {
  try {
    return work();
  } catch (const CoinError& fault) {
    throw error("COIN-OR failed in " + fault.methodName() + ": " + fault.message());
  }
}

/// Ends the simplex method in mid-run.
class simplex_watch final : public ClpEventHandler {
 public:
  explicit simplex_watch(std::function<bool()> must_stop) : must_stop_(std::move(must_stop)) {}
  int event(Event what) override { return what == endOfIteration && must_stop_() ? 0 : -1; }
  [[nodiscard]] ClpEventHandler* clone() const override { return new simplex_watch(*this); }

 private:
  std::function<bool()> must_stop_;
};

/// Looks at the tree after each node, and ends the search if told to.
class tree_watch final : public CbcEventHandler {
 public:
  explicit tree_watch(std::function<bool()> go_on) : go_on_(std::move(go_on)) {}
  using CbcEventHandler::event;
  CbcAction event(CbcEvent what) override { return what == node && !go_on_() ? stop : noAction; }
  [[nodiscard]] CbcEventHandler* clone() const override { return new tree_watch(*this); }

 private:
  std::function<bool()> go_on_;
};

/// One run of Cbc on a search's behalf.
template <class Cost>
class cbc_run {
 public:
  cbc_run(search_context<Cost>& context, const milp_model& model) : context_(context) {
    load_milp(solver_, model);
    const simplex_watch watch([this] { return interrupted_ = context_.should_stop(); });
    solver_.getModelPtr()->passInEventHandler(&watch);
  }

  void run() {
    solver_.resolve();  // Unlike initialSolve, it installs no signal handler.
    if (!solver_.isProvenOptimal()) return;
    context_.raise_bound(trusted_bound<Cost>(solver_.getObjValue()));
    if (context_.should_stop()) return;
    CbcModel tree(solver_);
    tree.setLogLevel(0);
    tree.setIntegerTolerance(1e-7);
    tree.setNumberBeforeTrust(1);  // More strong branching costs more than it saves.
    tree.setCutoff(static_cast<double>(context_.best().cost) -
                   (std::is_integral_v<Cost> ? 0.5 : 0));
    const tree_watch watch([&] {
      take_solution(tree);
      return !(interrupted_ = !context_.next_iteration());
    });
    tree.passInEventHandler(&watch);
    tree.branchAndBound();
    take_solution(tree);
    context_.count_nodes(static_cast<std::uint64_t>(tree.getNodeCount()));
    // Cbc takes a node whose simplex was cut short for an infeasible one.
    if (interrupted_ || tree.status() != 0) return;
    const double optimum =
        tree.bestSolution() != nullptr ? tree.getObjValue() : infinite_cost<double>;
    const auto best = static_cast<double>(context_.best().cost);
    context_.raise_bound(optimum >= best * (1 - 1e-9) ? context_.best().cost
                                                      : trusted_bound<Cost>(optimum));
  }

 private:
  void take_solution(const CbcModel& tree) {
    const double* values = tree.bestSolution();
    if (values == nullptr || !(tree.getObjValue() < taken_)) return;
    taken_ = tree.getObjValue();
    std::vector<job_id> sequence(context_.evaluator().shop().job_count());
    for (job_id j = 0; j < sequence.size(); ++j, values += sequence.size()) {
      const double* place = std::max_element(values, values + sequence.size());
      sequence[static_cast<std::size_t>(place - values)] = j;
    }
    context_.offer(sequence);
  }

  search_context<Cost>& context_;
  OsiClpSolverInterface solver_;
  double taken_ = infinite_cost<double>;
  bool interrupted_ = false;
};

}  // namespace detail

/// Solves `positional_milp` with Cbc, from the sequence of `mdd`. An iteration is a node. Throws
/// `limit_exceeded` for times past 1,000,000, or jobs^2 x machines past 200,000. Its path depends
/// on the build of Cbc, so a run that a limit ends may differ between platforms.
struct milp {
  template <class Cost>
  void run(search_context<Cost>& context) const {
    const milp_model model = detail::milp_for_coin_or(context.evaluator());
    mdd{}.run(context);
    if (context.should_stop()) return;
    detail::with_coin_or([&] { detail::cbc_run<Cost>(context, model).run(); });
  }
};

/// LB1: no sequence costs less than the optimum of `positional_milp` with fractions allowed. It is
/// solved with Clp, within the limits of `milp`, and rounded up where costs are whole.
template <class Evaluator>
[[nodiscard]] typename Evaluator::cost_type lp_bound(const Evaluator& model) {
  return detail::with_coin_or([&] {
    OsiClpSolverInterface solver;
    detail::load_milp(solver, detail::milp_for_coin_or(model));
    solver.resolve();
    if (!solver.isProvenOptimal()) throw error("Clp could not solve the linear relaxation");
    return detail::trusted_bound<typename Evaluator::cost_type>(solver.getObjValue());
  });
}

}  // namespace flowshop

#pragma pop_macro("max")
#pragma pop_macro("min")
