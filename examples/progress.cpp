// Progress and cancellation: a search runs in the background, reports each better schedule, and
// hands back its best when it is told to stop.

#include <chrono>
#include <cstdio>
#include <future>
#include <stop_token>
#include <string>
#include <thread>

#include <flowshop/flowshop.hpp>
#include <flowshop/io.hpp>

int main() {
  using namespace std::chrono_literals;

  const auto shop = flowshop::generate(flowshop::makespan_recipe{.jobs = 200, .machines = 10}, 1);
  const flowshop::evaluator model{shop, flowshop::flowtime{flowshop::linear{}},
                                  flowshop::standard{}};

  const auto show = [](const auto& best) {
    std::fprintf(stderr, "%.3f s: %jd, and none below %jd\n", best.elapsed.count(), best.cost,
                 best.lower_bound);
  };
  std::stop_source cancel;
  auto search = std::async(std::launch::async, [&] {
    return flowshop::solve(model, flowshop::iterated_greedy{},
                           {.time_limit = 1h, .stop = cancel.get_token(), .observer = show});
  });

  std::this_thread::sleep_for(200ms);  // Until the user presses Cancel.
  cancel.request_stop();
  const auto best = search.get();

  std::printf("stop: %s\n", std::string(to_string(best.stopped_by)).c_str());
  std::printf("%zu jobs, %s\n", best.sequence.size(), std::string(to_string(best.status)).c_str());
}

// Prints:
//   stop: requested
//   200 jobs, feasible
