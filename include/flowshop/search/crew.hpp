#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <thread>
#include <vector>

namespace flowshop::detail {

/// Threads that stand by to share out short steps, of which a search has too many to start threads
/// for each. They are started when first needed, and joined with the crew.
class crew {
 public:
  explicit crew(unsigned size) : failures_(size) {}
  crew(const crew&) = delete;
  crew& operator=(const crew&) = delete;
  ~crew() {
    call_ = nullptr;
    signal(round_);
    for (std::thread& thread : threads_) thread.join();
  }

  /// Calls `work(index)` for each index below `parts`, which is 1 or the size of the crew. Returns
  /// when all calls have, and rethrows what any of them threw.
  template <class Work>
  void run(std::size_t parts, const Work& work) {
    if (parts == 1) {
      work(0);
      return;
    }
    work_ = &work;
    call_ = [](const void* erased, std::size_t index) {
      (*static_cast<const Work*>(erased))(index);
    };
    run_all();
  }

 private:
  using counter = std::atomic<std::uint32_t>;

  static void signal(counter& count) {
    ++count;
    count.notify_all();
  }

  // Steps follow each other closely, and waking a thread takes as long as a short one.
  static void wait_for(const counter& count, std::uint32_t wanted) {
    for (int spin = 0; spin < 200 && count != wanted; ++spin) std::this_thread::yield();
    for (std::uint32_t seen = count; seen != wanted; seen = count) count.wait(seen);
  }

  void run_all() {
    while (threads_.size() + 1 < failures_.size()) {
      threads_.emplace_back([this, index = threads_.size() + 1, round = round_.load()]() mutable {
        for (wait_for(round_, ++round); call_ != nullptr; wait_for(round_, ++round)) {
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
      call_(work_, index);
    } catch (...) {
      failures_[index] = std::current_exception();
    }
  }

  std::vector<std::exception_ptr> failures_;
  std::vector<std::thread> threads_;
  const void* work_ = nullptr;
  void (*call_)(const void*, std::size_t) = nullptr;
  counter round_ = 0;
  counter done_ = 0;
};

}  // namespace flowshop::detail
