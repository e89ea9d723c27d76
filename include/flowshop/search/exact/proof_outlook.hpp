#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/tree_search.hpp>
#include <flowshop/search/portfolio/method.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Judges whether a proof will end in the effort that is left. A tree's bound rises by about as
/// much each time that its effort grows fourfold, so the last such gain predicts the next ones.
template <class Cost>
class proof_outlook {
 public:
  proof_outlook(search_context<Cost>& context, const tree_search<Cost>& search)
      : context_(context),
        search_(search),
        jobs_(context.evaluator().shop().job_count()),
        kind_(kind_of_tree(context.evaluator(), {})) {
    if (kind_ != tree_kind::enumeration || jobs_ > most_enumerated) return;
    const seconds one = scan_cost<Cost>(context, context.best().sequence).one_sequence();
    enumeration_ = std::max(effort_of(one), least_leaf_effort);
    for (std::size_t jobs = 2; jobs <= jobs_; ++jobs) enumeration_ *= static_cast<double>(jobs);
  }

  /// After each step of the tree or the programme.
  void note(double effort) {
    spent_ += effort;
    marks_.push_back({spent_, search_.reached()});
  }

  method_outlook operator()(double effort_left) {
    using enum method_outlook;
    if (search_.out_of_nodes() || search_.is_paused()) return spent;
    // The tree of tours also finds better schedules than any heuristic here.
    if (kind_ == tree_kind::tour) return certain;
    if (kind_ == tree_kind::enumeration) {
      if (enumeration_ <= std::min(effort_left, longest_enumeration) || closes_gap(effort_left))
        return good;
      const bool bounded =
          jobs_ <= most_enumerated && !is_black_box(model_of(context_.evaluator()));
      return bounded ? fair : hopeless;
    }
    const model_traits& traits = context_.evaluator().traits();
    const std::size_t machines = context_.evaluator().shop().machine_count();
    const bool slow = traits.idle && traits.plain_degree != 1 && machines > 1;
    const double dive = static_cast<double>(jobs_ * jobs_ * machines) * (slow ? slow_timing : 1);
    if (jobs_ > few_jobs && dive * effort_per_dive_step > effort_left) return hopeless;
    if (search_.programme() != nullptr && search_.programme()->usually_ends_within(effort_left)) {
      return certain;
    }
    // With dominance a proof expands a few nodes per set of jobs at worst. Bounds seldom leave
    // fewer than the square root of that.
    const double sets = std::ldexp(1.0, static_cast<int>(jobs_));
    const double nodes = effort_left / usual_node_effort;
    if (closes_gap(effort_left) || sets <= nodes) return good;
    const bool untried = search_.nodes() < jobs_ && spent_ * untried_part < effort_left;
    return untried || (jobs_ <= most_jobs_by_sets && sets <= nodes * nodes) || is_near() ? fair
                                                                                         : poor;
  }

 private:
  // Beyond so many jobs, a dive of jobs^2 x machines steps of 4 ns must fit in 2% of the budget.
  static constexpr std::size_t few_jobs = 32;
  static constexpr double effort_per_dive_step = 4 / 0.02;
  static constexpr double slow_timing = 50;  // The factor for idle time under other penalties.
  static constexpr std::size_t most_jobs_by_sets = 62;
  static constexpr double usual_node_effort = 1000;
  static constexpr double untried_part = 16;
  static constexpr double recent_growth = 3;
  static constexpr double most_gains = 4;
  static constexpr std::size_t most_enumerated = 16;
  static constexpr double least_leaf_effort = 100;
  static constexpr double longest_enumeration = 1e15;
  static constexpr Cost fewest_paying = 6;

  struct mark {
    double effort = 0;
    Cost bound = 0;
  };

  bool closes_gap(double effort_left) {
    const result<Cost>& best = context_.best();
    // What other methods have reached is not the proof's gain.
    if (best.lower_bound > search_.reached()) others_ = best.lower_bound;
    mark before;
    for (const mark& each : marks_) before = recent_growth * each.effort <= spent_ ? each : before;
    const Cost from = std::max(before.bound, others_);
    if (before.effort == 0 || search_.reached() <= from) return false;
    const double gains =
        std::clamp(std::sqrt(effort_left / (2 * (spent_ - before.effort))), 1.0, most_gains);
    return static_cast<double>(best.cost - best.lower_bound) <=
           gains * static_cast<double>(search_.reached() - from);
  }

  // Whether the gap is no more than two of the jobs cost. Such a bound may stand still for long,
  // as those of the makespan do, and then meet the cost at once.
  bool is_near() {
    const result<Cost>& best = context_.best();
    if (best.cost != counted_at_) {
      any_evaluator<Cost>& model = context_.evaluator();
      const std::span<const ticks> ends = model.completions(best.sequence);
      counted_at_ = best.cost;
      paying_ = 0;
      for (std::size_t i = 0; i < ends.size(); ++i) {
        paying_ +=
            model.traits().last_term || model.job_cost(best.sequence[i], ends[i]) > 0 ? 1 : 0;
      }
    }
    return (best.cost - best.lower_bound) / 2 <= best.cost / std::max(paying_, fewest_paying);
  }

  search_context<Cost>& context_;
  const tree_search<Cost>& search_;
  std::size_t jobs_;
  tree_kind kind_;
  double enumeration_ = std::numeric_limits<double>::max();  // The effort of all sequences.
  plain_vector<mark> marks_;
  double spent_ = 0;
  Cost others_ = 0;
  Cost paying_ = 0;  // The jobs that cost anything, in a schedule of the next cost.
  Cost counted_at_ = infinite_cost<Cost>;
};

}  // namespace flowshop::detail
