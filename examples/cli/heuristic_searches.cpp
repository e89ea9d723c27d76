#include <cstdint>

#include <flowshop/search/automatic.hpp>
#include <flowshop/search/construct/lawler.hpp>

#include "searches.hpp"

namespace flowshop::cli {
namespace {

template <class Search>
result<cost> run(const arguments& /*given*/, const problem& task,
                 const solve_options<cost>& options) {
  return solve(task.evaluator, Search{}, options);
}

template <class Search>
Search plain(const arguments& /*given*/) {
  return {};
}

automatic read_automatic(const arguments& given) { return {.without = given.all("--without")}; }

result<cost> run_beam(const arguments& given, const problem& task,
                      const solve_options<cost>& options) {
  return solve(task.evaluator, beam_search{.width = given.whole("--width", 1, SIZE_MAX)}, options);
}

}  // namespace

std::vector<named_search> heuristic_searches() {
  return {
      general_search(
          "auto",
          "The default: proves the optimum where that is within reach, and otherwise shares its "
          "time between beam and iterated-greedy.",
          {{.name = "--without",
            .value = "METHOD",
            .help = "Leave out a method that --methods names. It may be given several times.",
            .repeats = true}},
          read_automatic),
      general_search("iterated-greedy",
                     "Takes jobs out and puts them back, with local moves in between. An iteration "
                     "is one round.",
                     {}, plain<iterated_greedy>),
      {"beam",
       "Builds many sequences side by side, and keeps the most promising. An iteration is about "
       "256 nodes.",
       {{"--width", "N", "The nodes that the last pass keeps; by default, what the limits allow."}},
       run_beam},
      general_search("neh", "Inserts each job once, where it costs least.", {}, plain<neh>),
      {"lawler",
       "Lawler's rule for max-tardiness, which is optimal on one machine.",
       {},
       run<lawler>},
  };
}

}  // namespace flowshop::cli
