#pragma once

#include <algorithm>
#include <stop_token>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/search/context.hpp>
#include <flowshop/support/callback.hpp>

// A search of one line that runs in a context of its own, inside another search.

namespace flowshop::detail {

/// The same threads and stop token, and what is left of the iterations and of the time up to `end`.
/// It starts from the best schedule, if that is a sequence.
template <class Cost, class Solution>
solve_options<Cost> options_for_child(search_context<Cost, Solution>& context, seconds end) {
  const run_limits& limits = context.limits();
  solve_options<Cost> options{.seed = context.random().bits(),
                              .threads = context.options().threads,
                              .stop = context.options().stop};
  if constexpr (std::is_same_v<Solution, std::vector<job_id>>) {
    options.start = context.best().sequence;
  }
  if (limits.has_time()) options.time_limit = std::max(end - context.elapsed(), seconds{});
  if (limits.has_iterations()) {
    options.iteration_limit =
        limits.iterations - std::min(limits.iterations, context.best().iterations);
  }
  return options;
}

/// A context that tells `pass_on` of its progress, and stops when its parent must.
template <class Cost>
class child_search {
  struct stopper {
    std::stop_source* source;
    void operator()() const { source->request_stop(); }
  };

  std::stop_source ending_;
  std::stop_callback<stopper> relay_;

 public:
  template <class Solution>
  child_search(search_context<Cost, Solution>& parent, any_evaluator<Cost>&& model,
               solve_options<Cost> options, callback<void(const result<Cost>&)> pass_on)
      : relay_(parent.options().stop, stopper{&ending_}), context(std::move(model), [&] {
          options.stop = ending_.get_token();
          options.observer = [this, &parent, pass_on](const result<Cost>& best) {
            pass_on(best);
            if (parent.should_stop()) ending_.request_stop();
          };
          return std::move(options);
        }()) {}

  search_context<Cost> context;
};

}  // namespace flowshop::detail
