#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <exception>
#include <mutex>
#include <stop_token>
#include <thread>
#include <utility>

#include <flowshop/ext/mpi/rounds.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/thread_pool.hpp>

namespace flowshop::detail {

/// One rank's islands. A search runs, unchanged, on each of the context's threads but the first.
/// That one, the caller's, synchronises with the other ranks, and offers their best schedule.
template <class Cost, class Solution>
class islands {
 public:
  /// Takes over the stop token of `options`, and adds the caller's thread to them.
  islands(synchroniser<Cost, Solution>& ranks, solve_options<Cost, Solution>& options)
      : ranks_(ranks), requested_(std::exchange(options.stop, ending_.get_token())) {
    options.threads = thread_count(options.threads);
    searching_ = options.threads++;
  }

  void run(search_context<Cost, Solution>& context,
           callback<void(search_context<Cost, Solution>&)> search) {
    ranks_.synchronise(context, report());  // Every island starts from the best that any rank has.
    std::exception_ptr own_failure;
    try {
      context.in_parallel([&](search_context<Cost, Solution>& worker, unsigned index) {
        index == 0 ? communicate(worker) : run_island(worker, search);
      });
    } catch (...) {
      own_failure = std::current_exception();
    }
    if (shared_failure_) std::rethrow_exception(shared_failure_);
    pass_on(own_failure ? own_failure : search_failure_);
  }

 private:
  static constexpr std::chrono::milliseconds interval{5};

  void pass_on(const std::exception_ptr& failure) {
    if (failure) ranks_.attempt([&] { std::rethrow_exception(failure); });
  }

  rank_report<Cost> report() {
    const std::scoped_lock lock(mutex_);
    pass_on(search_failure_);
    return {.work = searching_,
            .reason = requested_.stop_requested() ? stop_reason::requested : stop_reason::finished};
  }

  void run_island(search_context<Cost, Solution>& worker,
                  callback<void(search_context<Cost, Solution>&)> search) {
    std::exception_ptr failure;
    try {
      search(worker);
    } catch (...) {
      failure = std::current_exception();
    }
    const std::scoped_lock lock(mutex_);
    if (!search_failure_) search_failure_ = failure;
    --searching_;
  }

  void communicate(search_context<Cost, Solution>& context) {
    try {
      for (;; std::this_thread::sleep_for(interval)) {
        const auto all = ranks_.synchronise(context, report(), true);
        if (std::all_of(all.begin(), all.end(), [](const auto& each) { return each.work == 0; })) {
          return;
        }
        if (ranks_.stopping()) break;
        if (all[0].saves) ranks_.save(context);
      }
    } catch (...) {
      shared_failure_ = std::current_exception();
    }
    ending_.request_stop();
  }

  synchroniser<Cost, Solution>& ranks_;
  std::stop_source ending_;
  std::stop_token requested_;
  std::exception_ptr shared_failure_;  // All ranks know of it.
  std::mutex mutex_;                   // Guards the two below.
  std::uint64_t searching_ = 0;
  std::exception_ptr search_failure_;
};

}  // namespace flowshop::detail
