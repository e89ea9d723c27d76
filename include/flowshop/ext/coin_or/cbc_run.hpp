#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>

#include <flowshop/ext/coin_or/problem.hpp>
#include <flowshop/ext/coin_or/relaxation.hpp>
#include <flowshop/search/context.hpp>

namespace flowshop::detail {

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

/// One run of Cbc on a problem that suits it. Its objective counts units of cost, so that every
/// sequence has a whole value and half a unit parts a better one from a tie.
template <class Cost>
class cbc_run {
 public:
  cbc_run(search_context<Cost>& context, const coin_or_problem<Cost>& problem,
          const lp_relaxation& root)
      : context_(context), unit_(static_cast<double>(problem.unit())), tree_(root.solver()) {
    int column = 0;
    for (const milp_model::variable& each : problem.milp().variables) {
      tree_.solver()->setObjCoeff(column++, each.cost / unit_);
    }
    // Cbc takes a node whose simplex was cut short for an infeasible one.
    tree_.solver()->setIntParam(OsiMaxNumIteration, std::numeric_limits<int>::max());
    tree_.setLogLevel(0);
    tree_.setIntegerTolerance(1e-7);
    tree_.setAllowableGap(0);
    tree_.setAllowableFractionGap(0);
    tree_.setNumberBeforeTrust(1);  // More strong branching costs more than it saves.
  }

  /// Returns whether it has proved the context's best sequence optimal.
  bool prove() {
    tree_.solver()->resolve();
    tree_.setCutoffIncrement(0.5);
    tree_.setCutoff(best() - 0.5);
    const tree_watch watch([this] {
      take_solution();
      return context_.next_iteration();
    });
    tree_.passInEventHandler(&watch);
    tree_.branchAndBound();
    take_solution();
    context_.count_nodes(static_cast<std::uint64_t>(tree_.getNodeCount()));
    // After a stop, a simplex may have been cut short all the same.
    if (context_.should_stop() || tree_.status() != 0) return false;
    return best() < taken_ + 0.25;  // Or else Cbc's solution costs more than it believes.
  }

 private:
  [[nodiscard]] double best() const { return static_cast<double>(context_.best().cost) / unit_; }

  void take_solution() {
    const double* values = tree_.bestSolution();
    if (values == nullptr || !(tree_.getObjValue() < taken_)) return;
    taken_ = tree_.getObjValue();
    std::vector<job_id> sequence(context_.evaluator().shop().job_count());
    for (job_id j = 0; j < sequence.size(); ++j, values += sequence.size()) {
      const double* place = std::max_element(values, values + sequence.size());
      sequence[static_cast<std::size_t>(place - values)] = j;
    }
    context_.offer(sequence);
  }

  search_context<Cost>& context_;
  double unit_;
  CbcModel tree_;
  double taken_ = infinite_cost<double>;
};

}  // namespace flowshop::detail
