#include <flowshop/search/automatic.hpp>

#include "searches.hpp"

namespace flowshop::cli {
namespace {

template <class Search>
result<cost> run(const arguments& /*given*/, const problem& task,
                 const solve_options<cost>& options) {
  return solve(task.evaluator, Search{}, options);
}

}  // namespace

std::vector<named_search> heuristic_searches() {
  return {
      {"auto", "chooses the methods from the model and the size", {}, run<automatic>},
      {"iterated-greedy", "removes and inserts jobs, with local moves", {}, run<iterated_greedy>},
      {"neh", "inserts each job once, where it costs least", {}, run<neh>},
  };
}

}  // namespace flowshop::cli
