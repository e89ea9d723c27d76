#pragma once

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include <flowshop/ext/coin_or/problem.hpp>
#include <flowshop/ext/coin_or/relaxation.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/search/context.hpp>

namespace flowshop::detail {

/// LP-based branch and bound that rests on no tolerance. It fills the positions in turn, depth
/// first, so no node is infeasible. Only a safe dual bound prunes, and the evaluator costs leaves.
template <class Cost>
class safe_tree {
 public:
  safe_tree(search_context<Cost>& context, const coin_or_problem<Cost>& problem,
            lp_relaxation& relaxation)
      : context_(context),
        problem_(problem),
        relaxation_(relaxation),
        sequence_(all_jobs(context.evaluator().shop().job_count())) {}

  /// Returns whether it has proved the context's best sequence optimal.
  bool prove() { return explore(0); }

 private:
  struct child {
    long double bound;
    double share;  // Of the position, in the relaxation's solution.
    job_id job;
  };

  [[nodiscard]] std::size_t assigned(job_id job, std::size_t place) const {
    return (job * sequence_.size()) + place;
  }

  // Searches the sequences that begin with the first `place` jobs. Returns false if told to stop.
  bool explore(std::size_t place) {
    if (!context_.next_iteration()) return false;
    context_.count_nodes(1);
    if (place + 3 >= sequence_.size()) {  // Six sequences cost far less than one relaxation.
      const auto rest = sequence_.begin() + static_cast<std::ptrdiff_t>(place);
      std::sort(rest, sequence_.end());
      do {
        context_.offer(sequence_);
      } while (std::next_permutation(rest, sequence_.end()));
      return true;
    }
    for (const child& next : children(place)) {
      if (problem_.rules_out(next.bound, context_.best().cost)) continue;
      std::swap(sequence_[place], *std::find(sequence_.begin(), sequence_.end(), next.job));
      relaxation_.set_fixed(assigned(next.job, place), true);
      if (!explore(place + 1)) return false;
      relaxation_.set_fixed(assigned(next.job, place), false);
    }
    return true;
  }

  // The most promising first.
  std::vector<child> children(std::size_t place) {
    // A weight far above the best cost says no more than a lower one, and hides the others.
    if (const double cap = 1000 * static_cast<double>(context_.best().cost); cap < cap_ / 2) {
      relaxation_.cap_costs(cap_ = cap);
    }
    const dual_bound bound = relaxation_.solve();
    const double* shares = relaxation_.solver().getColSolution();
    std::vector<child> all;
    for (std::size_t i = place; i < sequence_.size(); ++i) {
      const std::size_t variable = assigned(sequence_[i], place);
      all.push_back({bound.value_with(variable), std::max(0.0, shares[variable]), sequence_[i]});
    }
    std::sort(all.begin(), all.end(), [](const child& a, const child& b) {
      return std::tie(b.share, a.job) < std::tie(a.share, b.job);
    });
    return all;
  }

  search_context<Cost>& context_;
  const coin_or_problem<Cost>& problem_;
  lp_relaxation& relaxation_;
  std::vector<job_id> sequence_;
  double cap_ = infinite_cost<double>;
};

}  // namespace flowshop::detail
