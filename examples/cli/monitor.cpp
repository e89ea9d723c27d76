#include "monitor.hpp"

#include <atomic>
#include <csignal>
#include <exception>

#include "report.hpp"
#include "terminal.hpp"

namespace flowshop::cli {
namespace {

using namespace std::chrono_literals;

const std::chrono::steady_clock::time_point program_start = std::chrono::steady_clock::now();
std::atomic<bool> interrupted = false;

void on_signals(void (*handler)(int)) {
  std::signal(SIGINT, handler);
  std::signal(SIGTERM, handler);
}

}  // namespace

seconds program_time() { return std::chrono::steady_clock::now() - program_start; }

monitor::monitor(const arguments& given, const problem& task, solve_options<cost>& options)
    : given_(given), task_(task) {
  if (given.has("--output") && is_replaceable(*given.text("--output"))) saver_ = task;
  options.stop = stop_.get_token();
  options.observer = [this](const result<cost>& best) {
    const std::lock_guard lock(mutex_);
    best_ = best;
    unsaved_ = true;
  };
  on_signals([](int /*signal*/) { interrupted = true; });
  thread_ = std::thread([this] { run(); });
}

monitor::~monitor() {
  {
    const std::lock_guard lock(mutex_);
    done_ = true;
  }
  wake_.notify_one();
  thread_.join();
  show_progress("");
}

void monitor::run() {
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, 50ms, [this] { return done_; })) {
    const bool saving = saver_ && unsaved_ && program_time() >= next_save_;
    const result<cost> best = best_;
    unsaved_ = unsaved_ && !saving;
    lock.unlock();
    heed_signals();
    if (saving) save_now(best);
    show_progress(std::to_string(static_cast<std::int64_t>(program_time().count())) +
                  " s: " + (best.sequence.empty() ? "searching" : cost_summary(task_, best)) +
                  (stop_.stop_requested() ? " (stopping)" : " (Ctrl-C stops)"));
    lock.lock();
  }
}

// A second signal ends the program, but only after a second: `timeout` sends each one twice.
void monitor::heed_signals() {
  if (!interrupted) return;
  if (stop_.request_stop()) stopped_at_ = program_time();
  if (program_time() > stopped_at_ + 1s) on_signals(SIG_DFL);
}

// Saving takes at most a tenth of the time.
void monitor::save_now(const result<cost>& best) {
  const seconds began = program_time();
  try {
    save(given_, *saver_, best);
  } catch (const std::exception& failure) {
    show_progress("");
    warn(std::string(failure.what()) + "; it will be tried again at the end");
    saver_.reset();
  }
  next_save_ = began + (10 * (program_time() - began));
}

}  // namespace flowshop::cli
