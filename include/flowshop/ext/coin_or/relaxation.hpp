#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include <ClpEventHandler.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>

#include <flowshop/milp/dual_bound.hpp>
#include <flowshop/milp/model.hpp>

namespace flowshop::detail {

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

/// Ends the simplex method in mid-run.
class simplex_watch final : public ClpEventHandler {
 public:
  explicit simplex_watch(std::function<bool()> must_stop) : must_stop_(std::move(must_stop)) {}
  int event(Event what) override { return what == endOfIteration && must_stop_() ? 0 : -1; }
  [[nodiscard]] ClpEventHandler* clone() const override { return new simplex_watch(*this); }

 private:
  std::function<bool()> must_stop_;
};

/// The linear relaxation of a model. Clp only proposes Lagrange multipliers: the bound is computed
/// from them and the model's own numbers, so it holds whatever Clp's tolerances have done.
class lp_relaxation {
 public:
  /// No continuous variable needs to be above `longest`. The model must outlive this.
  lp_relaxation(const milp_model& model, double longest) : model_(model) {
    load_milp(solver_, model);
    // Ends a simplex method that cycles.
    const int size = solver_.getNumRows() + solver_.getNumCols();
    solver_.setIntParam(OsiMaxNumIteration, 1000 + (50 * size));
    for (const milp_model::variable& each : model.variables) {
      ranges_.push_back({0, each.binary ? 1 : longest});
    }
    cap_costs(HUGE_VAL);
  }

  [[nodiscard]] const OsiClpSolverInterface& solver() const { return solver_; }

  /// Makes `solve` return early, with a weaker bound, once `must_stop` is true.
  void stop_when(std::function<bool()> must_stop) {
    const simplex_watch watch(std::move(must_stop));
    solver_.getModelPtr()->passInEventHandler(&watch);
  }

  /// Gives Clp costs of at most `cap`, scaled so that the greatest is near 1000. Its tolerances are
  /// absolute, and it overlooks costs that are small beside the greatest.
  void cap_costs(double cap) {
    double greatest = 0;
    for (const milp_model::variable& each : model_.variables) {
      greatest = std::max(greatest, std::min(each.cost, cap));
    }
    exponent_ = greatest > 0 ? std::ilogb(greatest) - 9 : 0;
    for (std::size_t i = 0; i < model_.variables.size(); ++i) {
      solver_.setObjCoeff(static_cast<int>(i),
                          std::ldexp(std::min(model_.variables[i].cost, cap), -exponent_));
    }
  }

  /// Fixes a binary variable at 1, or frees it again.
  void set_fixed(std::size_t variable, bool fixed) {
    ranges_[variable].least = fixed ? 1 : 0;
    solver_.setColLower(static_cast<int>(variable), ranges_[variable].least);
  }

  /// Runs the dual simplex method from the last basis.
  dual_bound solve() {
    solver_.resolve();  // Unlike initialSolve, it installs no signal handler.
    const std::span scaled(solver_.getRowPrice(), model_.constraints.size());
    std::vector<double> multipliers;
    multipliers.reserve(scaled.size());
    for (const double each : scaled) multipliers.push_back(std::ldexp(each, exponent_));
    return {model_, ranges_, multipliers};
  }

 private:
  const milp_model& model_;
  OsiClpSolverInterface solver_;
  std::vector<variable_range> ranges_;
  int exponent_ = 0;  // Clp's costs are the model's over 2^exponent.
};

}  // namespace flowshop::detail
