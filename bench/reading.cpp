// Time and memory of each reader at 10,000 and at 100,000 jobs on 20 machines. Linear reading shows
// as ratios near 10.

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include <flowshop/ext/json.hpp>
#include <flowshop/ext/xlsx.hpp>
#include <flowshop/io.hpp>

#include "../tests/support/workbooks.hpp"

namespace {

using flowshop::instance;

std::string machine_rows(const instance& shop, std::string text, bool named) {
  for (flowshop::machine_id k = 0; k < shop.machine_count(); ++k) {
    text += named ? "\nM" + std::to_string(k + 1) : "\n";
    for (const flowshop::job& each : shop.jobs()) {
      text += (named ? "," : " ") + std::to_string(each.times[k]);
    }
  }
  return text;
}

std::string operation_rows(const instance& shop) {
  std::string text = "job,machine,time\n";
  for (const flowshop::job& each : shop.jobs()) {
    for (flowshop::machine_id k = 0; k < shop.machine_count(); ++k) {
      text +=
          each.name + "," + shop.machines()[k].name + "," + std::to_string(each.times[k]) + "\n";
    }
  }
  return text;
}

std::string workbook(const instance& shop) {
  const std::string sheet = support::sheet_data(flowshop::instance_csv(shop));
  return support::workbook_parts{{{"name='Jobs'", sheet}}}.bytes(ZIP_CM_DEFLATE);
}

struct layout {
  const char* name;
  std::string (*write)(const instance&);
};

struct usage {
  double seconds = 0;
  double megabytes = 0;
};

// Runs `work` in a process of its own, so that the peak of memory is its alone.
template <class Work>
usage measure(const Work& work) {
  const pid_t child = fork();
  if (child == 0) _exit(work() ? 0 : 1);
  int status = 1;
  rusage used{};
  if (child < 0 || wait4(child, &status, 0, &used) < 0 || status != 0) std::abort();
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + (static_cast<double>(time.tv_usec) / 1e6);
  };
  return {seconds(used.ru_utime) + seconds(used.ru_stime),
          static_cast<double>(used.ru_maxrss) / 1024};
}

// The best of three.
usage read_cost(const layout& kind, std::size_t jobs) {
  std::string path = "/tmp/flowshop-reading-XXXXXX";
  const int file = mkstemp(path.data());
  measure([&] {
    const std::string text = kind.write(flowshop::taillard_instance(jobs, 20, 1));
    return write(file, text.data(), text.size()) == std::ssize(text);
  });
  const auto read = [&] {
    const flowshop::read_options all{.json = flowshop::json_reader, .xlsx = flowshop::xlsx_reader};
    return flowshop::read_instance(path, all).shop.job_count() == jobs;
  };
  usage best = measure(read);
  for (int i = 0; i < 2; ++i) best.seconds = std::min(best.seconds, measure(read).seconds);
  close(file);
  unlink(path.c_str());
  return best;
}

}  // namespace

int main() {
  const std::vector<layout> layouts{
      {"table, row per job", [](const instance& shop) { return flowshop::instance_csv(shop); }},
      {"table, decimals",
       [](const instance& shop) { return flowshop::instance_csv(shop, {1, 0}); }},
      {"table, row per machine", [](const instance& shop) { return machine_rows(shop, "", true); }},
      {"table, row per operation", operation_rows},
      {"workbook", workbook},
      {"JSON", [](const instance& shop) { return flowshop::instance_json(shop); }},
      {"Taillard", [](const instance& shop) {
         return machine_rows(shop, std::to_string(shop.job_count()) + " 20", false);
       }}};
  std::printf("%-26s %20s %20s %16s\n", "", "10,000 jobs", "100,000 jobs", "ratios");
  for (const layout& kind : layouts) {
    const usage small = read_cost(kind, 10'000);
    const usage large = read_cost(kind, 100'000);
    std::printf("%-26s %8.3f s %6.0f MB %8.3f s %6.0f MB %8.1f %7.1f\n", kind.name, small.seconds,
                small.megabytes, large.seconds, large.megabytes, large.seconds / small.seconds,
                large.megabytes / small.megabytes);
  }
}
