#include "exact_searches.hpp"

#include <flowshop/search/solve.hpp>

namespace flowshop::cli {

std::vector<option> branch_and_bound_options() {
  return {{"--order",
           "NAME",
           "Which open subtree is next; best-first by default.",
           {"best-first", "depth-first"}},
          {"--memory", "MB",
           "For open subtrees and dominance tables, 1024 by default. At the limit the search "
           "goes on depth-first, and stays exact."},
          {"--nodes", "N", "End after N nodes."}};
}

branch_and_bound read_branch_and_bound(const arguments& given) {
  branch_and_bound search;
  if (given.text("--order") == "depth-first") search.order = tree_order::depth_first;
  search.node_limit = given.whole("--nodes").value_or(search.node_limit);
  if (const auto megabytes = given.whole("--memory", 0, SIZE_MAX >> 20U)) {
    search.memory_limit = *megabytes << 20U;
  }
  return search;
}

std::vector<named_search> exact_searches() {
  return {general_search(
      "branch-and-bound",
      "Proves the optimum under any model; stopped early, it gives the gap. An iteration is "
      "1,000 nodes.",
      branch_and_bound_options(), read_branch_and_bound)};
}

}  // namespace flowshop::cli
