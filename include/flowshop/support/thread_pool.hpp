#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <thread>
#include <vector>

#include <flowshop/support/callback.hpp>
#include <flowshop/support/cores.hpp>

namespace flowshop::detail {

/// Threads that stand by to share out steps, of which a search can have too many to start threads
/// for each. They are started when first needed, and joined with the pool.
template <class = void>
class thread_pool {
 public:
  explicit thread_pool(unsigned size) : failures_(size) {}
  thread_pool(const thread_pool&) = delete;
  thread_pool& operator=(const thread_pool&) = delete;
  [[gnu::noinline]] ~thread_pool() {
    work_ = nullptr;
    signal(round_);
    for (std::thread& thread : threads_) thread.join();
  }

  /// Calls `work(index)` for each index below `parts`, which is 1 or the size of the pool. Returns
  /// when all calls have, and rethrows what any of them threw.
  void run(std::size_t parts, callback<void(std::size_t)> work) {
    if (parts == 1) {
      work(0);
      return;
    }
    work_ = &work;
    run_all();
  }

 private:
  using counter = std::atomic<std::uint32_t>;

  static void signal(counter& count) {
    ++count;
    count.notify_all();
  }

  // Steps follow each other closely, and waking a thread takes as long as a short one.
  [[gnu::noinline]] static void wait_for(const counter& count, std::uint32_t wanted) {
    for (int spin = 0; spin < 200 && count != wanted; ++spin) std::this_thread::yield();
    for (std::uint32_t seen = count; seen != wanted; seen = count) count.wait(seen);
  }

  [[gnu::noinline]] void run_all() {
    while (threads_.size() + 1 < failures_.size()) {
      threads_.emplace_back([this, index = threads_.size() + 1, round = round_.load()]() mutable {
        for (wait_for(round_, ++round); work_ != nullptr; wait_for(round_, ++round)) {
          take_part(index);
          signal(done_);
        }
      });
    }
    done_ = 0;
    signal(round_);
    take_part(0);
    wait_for(done_, static_cast<std::uint32_t>(threads_.size()));
    for (const std::exception_ptr& failure : failures_) {
      if (failure) std::rethrow_exception(failure);
    }
  }

  void take_part(std::size_t index) {
    try {
      (*work_)(index);
    } catch (...) {
      failures_[index] = std::current_exception();
    }
  }

  std::vector<std::exception_ptr> failures_;
  std::vector<std::thread> threads_;
  const callback<void(std::size_t)>* work_ = nullptr;
  counter round_ = 0;
  counter done_ = 0;
};

}  // namespace flowshop::detail
