#include "monitor.hpp"

#include <atomic>
#include <csignal>
#include <exception>

#include "terminal.hpp"

namespace flowshop::cli {
namespace {

using namespace std::chrono_literals;

const std::chrono::steady_clock::time_point program_start = std::chrono::steady_clock::now();
constexpr double not_yet = -1;
std::atomic<double> interrupted_at = not_yet;  // In seconds of `program_time`.
static_assert(std::atomic<double>::is_always_lock_free, "a signal handler uses it");

void on_signals(void (*handler)(int)) {
  std::signal(SIGINT, handler);
  std::signal(SIGTERM, handler);
}

// A second signal ends the program, but only after a second: `timeout` sends each one twice.
void interrupt(int signal) {
  const double now = program_time().count();
  double first = not_yet;
  if (interrupted_at.compare_exchange_strong(first, now) || now < first + 1) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

seconds program_time() { return std::chrono::steady_clock::now() - program_start; }

monitor::monitor(const arguments& given, const problem& task) : given_(given), task_(task) {
  if (given.has("--output") && is_replaceable(*given.text("--output"))) saver_ = task;
  on_signals(interrupt);
  thread_ = std::thread([this] { run(); });
}

void monitor::note(const outcome& best) {
  const std::lock_guard lock(mutex_);
  best_ = best;
  unsaved_ = true;
}

monitor::~monitor() {
  if (interrupted_at == not_yet) on_signals(SIG_DFL);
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
    const outcome best = best_;
    unsaved_ = unsaved_ && !saving;
    lock.unlock();
    if (interrupted_at != not_yet) stop_.request_stop();
    if (saving) save_now(best);
    const char* part = task_.running ? "open jobs: " : "";
    show_progress(std::to_string(static_cast<std::int64_t>(program_time().count())) + " s: " +
                  (best.sequence.empty() ? "searching" : part + cost_summary(task_, best)) +
                  (stop_.stop_requested() ? " (stopping)" : " (Ctrl-C stops)"));
    lock.lock();
  }
}

// Saving takes at most a tenth of the time.
void monitor::save_now(const outcome& best) {
  const seconds began = program_time();
  try {
    save(given_, *saver_, timed(*saver_, best));
  } catch (const std::exception& failure) {
    show_progress("");
    warn(std::string(failure.what()) + "; it will be tried again at the end");
    saver_.reset();
  }
  next_save_ = began + (10 * (program_time() - began));
}

}  // namespace flowshop::cli
