// Reruns the experiments of the five papers on instances drawn after their recipes: those named on
// the command line, or all. docs/papers.md sets the tables beside the papers' own.

#include <algorithm>
#include <cstdio>
#include <exception>
#include <iterator>
#include <string_view>
#include <vector>

#include "exact_time_lags.hpp"
#include "gupta.hpp"
#include "gupta_lauff_werner.hpp"
#include "schaller_valente.hpp"

namespace {

struct experiment {
  const char* name;
  void (*run)();
};

constexpr experiment all[] = {
    {"gupta-1971", experiments::lexicographic_search},
    {"gupta-1976", experiments::sorting_heuristic},
    {"gupta-lauff-werner", experiments::two_machines},
    {"schaller-valente", experiments::dispatch_rules},
    {"threshold-weights", experiments::threshold_weights},
    {"exact-time-lags", experiments::exact_time_lags},
};

int refuse(const char* name) {
  std::fprintf(stderr, "no experiment is named \"%s\"; there are:\n", name);
  for (const experiment& each : all) std::fprintf(stderr, "  %s\n", each.name);
  return 2;
}

}  // namespace

int main(int argc, char** argv) try {
  std::vector<experiment> chosen;
  for (int i = 1; i < argc; ++i) {
    const auto named = [&](const experiment& each) {
      return std::string_view(each.name) == argv[i];
    };
    const experiment* found = std::find_if(std::begin(all), std::end(all), named);
    if (found == std::end(all)) return refuse(argv[i]);
    chosen.push_back(*found);
  }
  if (chosen.empty()) chosen.assign(std::begin(all), std::end(all));
  for (const experiment& each : chosen) {
    std::printf("== %s\n", each.name);
    each.run();
    std::fflush(stdout);
  }
} catch (const std::exception& fault) {
  std::fprintf(stderr, "error: %s\n", fault.what());
  return 1;
}
