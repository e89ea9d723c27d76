#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <stop_token>
#include <thread>

#include <flowshop/search/options.hpp>

#include "command.hpp"
#include "problem.hpp"
#include "report.hpp"

namespace flowshop::cli {

/// The time since the program started.
seconds program_time();

/// Attends to a running search from a thread of its own, so that the search never waits for a disk
/// or a terminal: it shows progress, keeps --output up to date, and turns Ctrl-C and SIGTERM into
/// a request to stop. Once it is gone, they end the program again.
class monitor {
 public:
  /// Sets the observer and the stop token of `options`, which must not be used after it is gone.
  template <class Solution>
  monitor(const arguments& given, const problem& task, solve_options<cost, Solution>& options)
      : monitor(given, task) {
    options.stop = stop_.get_token();
    options.observer = [this](const result<cost, Solution>& best) { note(as_outcome(best)); };
  }
  monitor(const monitor&) = delete;
  monitor& operator=(const monitor&) = delete;
  ~monitor();

 private:
  monitor(const arguments& given, const problem& task);
  void note(const outcome& best);
  void run();
  void save_now(const outcome& best);

  const arguments& given_;
  const problem& task_;
  std::optional<problem> saver_;  // An evaluator serves one thread.
  seconds next_save_{};
  std::stop_source stop_;

  std::mutex mutex_;  // Guards the three members after `wake_`.
  std::condition_variable wake_;
  outcome best_;
  bool unsaved_ = false;
  bool done_ = false;
  std::thread thread_;
};

}  // namespace flowshop::cli
