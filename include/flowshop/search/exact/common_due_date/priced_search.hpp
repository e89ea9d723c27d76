#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <flowshop/model/order.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/common_due_date/priced_line.hpp>
#include <flowshop/search/exact/common_due_date/problem.hpp>
#include <flowshop/search/exact/common_due_date/side_search.hpp>

namespace flowshop::detail::two_machine {

/// Subgradient steps with momentum: a job that the relaxation leaves out gets dearer. They are in
/// whole numbers, so that every platform takes the same ones.
template <class Cost>
class price_search {
 public:
  price_search(search_context<Cost>& context, const problem<Cost>& jobs, priced_line<Cost>& relaxed)
      : context_(context),
        all_(jobs.all()),
        relaxed_(relaxed),
        goal_(relaxed.to_points(context.best().cost)),
        prices_(jobs.size(), static_cast<points>(goal_ / static_cast<std::int64_t>(jobs.size()))),
        runs_(jobs.size()),
        heading_(jobs.size()) {}

  /// Leaves the best prices set, unless it has to stop; returns false then.
  bool run() {
    std::vector<points> best_prices = prices_;
    std::int64_t best = std::numeric_limits<std::int64_t>::min();
    std::size_t fruitless = 0;
    std::size_t caution = 0;  // How often the step has been halved.
    for (std::size_t left = 20 * prices_.size(); left > 0 && caution < 6; --left) {
      if (!context_.next_iteration()) return false;
      relaxed_.set_prices(prices_);
      const ticks start = relaxed_.starts().front();
      const std::int64_t bound = relaxed_.bound_in_points(all_, start);
      context_.raise_bound(relaxed_.to_cost(bound));
      if (bound > best) {
        best = bound;
        best_prices = prices_;
        fruitless = 0;
      } else if (++fruitless % 8 == 0) {
        ++caution;
      }
      relaxed_.count_runs(start, runs_);
      if (!move(std::max<std::int64_t>(goal_ - std::max(bound, -goal_), 0), caution)) break;
    }
    relaxed_.set_prices(best_prices);
    return true;
  }

 private:
  using points = typename priced_line<Cost>::points;

  // Returns false if each job ran once, so that no prices are better.
  bool move(std::int64_t gap, std::size_t caution) {
    constexpr std::int64_t unit = 256;
    constexpr std::int64_t most = priced_line<Cost>::most_points;
    std::int64_t length = 1;
    for (std::size_t j = 0; j < prices_.size(); ++j) {
      heading_[j] = (heading_[j] * 13 / 16) + (unit * (1 - runs_[j]));
      length += heading_[j] * heading_[j];
    }
    for (std::size_t j = 0; j < prices_.size(); ++j) {
      const std::int64_t change = gap * heading_[j] * unit / length / (std::int64_t{1} << caution);
      prices_[j] = static_cast<points>(std::clamp(prices_[j] + change, -most, most));
    }
    return std::any_of(runs_.begin(), runs_.end(), [](std::int64_t runs) { return runs != 1; });
  }

  search_context<Cost>& context_;
  job_mask all_;
  priced_line<Cost>& relaxed_;
  std::int64_t goal_;
  std::vector<points> prices_;
  std::vector<std::int64_t> runs_;
  std::vector<std::int64_t> heading_;
};

/// Branch and bound on `priced_line`, which must have `cells`. Returns whether it has ruled out
/// everything that beats the incumbent.
template <class Cost>
bool search_priced_line(search_context<Cost>& context, const problem<Cost>& jobs) {
  if (context.best().sequence.empty()) context.offer(all_jobs(jobs.size()));
  const ticks makespan = context.evaluator().completions(context.best().sequence).back();
  priced_line<Cost> relaxed(jobs, context.evaluator().instruction_set(), context.best().cost,
                            makespan);
  if (!price_search<Cost>(context, jobs, relaxed).run()) return false;
  node_counter<Cost> counter(context, no_node_limit);
  side_search<priced_line<Cost>> search(std::move(relaxed), counter,
                                        std::min<std::size_t>(jobs.size() * 2 / 3 + 1, 17));
  std::vector<std::size_t> path;
  std::vector<job_id> sequence(jobs.size());
  const auto offer = [&](Cost /*total*/) {
    for (std::size_t at = 0; at < path.size(); ++at) sequence[at] = jobs[path[at]].id;
    context.count_nodes(0, 1);
    context.offer(sequence);
    return true;
  };
  for (const ticks start : search.side().starts()) {
    context.raise_bound(std::min(search.side().bound(jobs.all(), start), context.best().cost));
    if (!context.next_iteration() ||
        !search.each_order(jobs.all(), start, jobs.all(), 0, path, offer))
      return false;
  }
  return true;
}

}  // namespace flowshop::detail::two_machine
