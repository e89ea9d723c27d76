#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/model/types.hpp>
#include <flowshop/search/result.hpp>

namespace flowshop {

/// A callable `(const result<Cost>&) -> void`, told of each better schedule and each higher bound.
/// It only watches: to stop the search, use the stop token.
template <class Cost, class Solution = std::vector<job_id>>
class observer {
 public:
  observer() = default;

  template <class F>
    requires(!std::same_as<F, observer>)
  observer(F callable) {  // NOLINT(google-explicit-constructor)
    constexpr bool fits = requires(const result<Cost, Solution>& best) {
      { callable(best) } -> std::same_as<void>;
    };
    static_assert(fits, "flowshop: an observer must be a callable (const result<Cost>&) -> void");
    if constexpr (fits) call_ = std::move(callable);
  }

  /// Whether there is a callable.
  explicit operator bool() const { return static_cast<bool>(call_); }

  void operator()(const result<Cost, Solution>& best) const {
    if (call_) call_(best);
  }

 private:
  std::function<void(const result<Cost, Solution>&)> call_;
};

// NOLINTBEGIN(readability-redundant-member-init): the braces keep -Wextra quiet for callers.

/// The first limit that is reached ends a search. With neither a time limit nor an iteration
/// limit, each search has an end of its own.
template <class Cost, class Solution = std::vector<job_id>>
struct solve_options {
  std::optional<seconds> time_limit{};
  /// With this, one thread and no time limit, one seed gives one result: on every platform,
  /// but for the makespan of parallel machines.
  std::optional<std::uint64_t> iteration_limit{};
  /// Stop at a schedule that costs this or less.
  std::optional<Cost> target{};
  std::uint64_t seed = 0;
  /// 0 means one per core. With more than one, penalties are called from several threads at once,
  /// and the observer from any of them, one call at a time.
  unsigned threads = 1;
  std::stop_token stop{};
  /// A sequence of all the jobs in question to start from. The result is no worse.
  Solution start{};
  flowshop::observer<Cost, Solution> observer{};
  /// Only these jobs, if there are any. The result, its bound and its proof are for them. The
  /// search itself sees an evaluator of just these, numbered from 0 in this order.
  std::vector<job_id> jobs{};
};

// NOLINTEND(readability-redundant-member-init)

}  // namespace flowshop
