// The trade-off between two evaluators: the schedules that no other beats under both, and a plot.
// Weighted sums find the corners of the front, and a Pareto local search fills it in. It is a
// heuristic, and proves nothing.
//
// Usage: example_trade_off [PLOT.svg]

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <map>
#include <vector>

#include <flowshop/flowshop.hpp>

namespace {

using cost = std::int64_t;
using model = flowshop::any_evaluator<cost>;
using sequence = std::vector<flowshop::job_id>;

struct point {
  cost second = 0;
  sequence order;
  bool explored = false;
};

// By the first cost, so the second falls.
using front = std::map<cost, point>;

bool is_dominated(const front& found, cost first, cost second) {
  const auto after = found.upper_bound(first);
  return after != found.begin() && std::prev(after)->second.second <= second;
}

void add(front& found, cost first, cost second, const sequence& order) {
  if (is_dominated(found, first, second)) return;
  std::erase_if(found,
                [&](const auto& old) { return old.first >= first && old.second.second >= second; });
  found[first] = {second, order};
}

// Adds what moving one job gives.
void explore(front& found, model& a, model& b, const sequence& order) {
  for (const flowshop::job_id job : order) {
    sequence rest = order;
    std::erase(rest, job);
    const auto firsts = a.insertions(rest, job);
    const auto seconds = b.insertions(rest, job);
    for (std::size_t p = 0; p < firsts.size(); ++p) {
      if (is_dominated(found, firsts[p], seconds[p])) continue;
      sequence moved = rest;
      moved.insert(moved.begin() + static_cast<std::ptrdiff_t>(p), job);
      add(found, firsts[p], seconds[p], moved);
    }
  }
}

front trade_off(model a, model b) {
  front found;
  const auto search = [&](const model& goal) {
    const auto best = flowshop::solve(goal, flowshop::iterated_greedy{}, {.iteration_limit = 200});
    add(found, a.cost(best.sequence), b.cost(best.sequence), best.sequence);
  };
  search(a);
  search(b);
  const cost width = 1 + found.rbegin()->first - found.begin()->first;
  const cost height = 1 + found.begin()->second.second - found.rbegin()->second.second;
  for (cost part = 1; part < 4; ++part) {
    search(flowshop::sum_of(std::vector{a, b}, {part * height, (4 - part) * width}));
  }
  const auto is_open = [](const auto& each) { return !each.second.explored; };
  for (auto next = found.begin(); next != found.end();
       next = std::ranges::find_if(found, is_open)) {
    next->second.explored = true;
    explore(found, a, b, sequence(next->second.order));
  }
  return found;
}

void plot(const front& found, const char* first, const char* second, std::ostream& out) {
  const cost left = found.begin()->first;
  const cost right = found.rbegin()->first;
  const cost top = found.begin()->second.second;
  const cost bottom = found.rbegin()->second.second;
  const auto x = [&](cost value) {
    return 90 + (380 * (value - left) / std::max<cost>(right - left, 1));
  };
  const auto y = [&](cost value) {
    return 20 + (220 * (top - value) / std::max<cost>(top - bottom, 1));
  };
  const auto text = [&](cost at_x, cost at_y, const auto& words) {
    out << "<text x='" << at_x << "' y='" << at_y << "'>" << words << "</text>\n";
  };
  out << "<svg xmlns='http://www.w3.org/2000/svg' width='500' height='290' font-size='12' "
         "font-family='sans-serif' text-anchor='middle'>\n"
         "<rect width='500' height='290' fill='#fff'/>\n"
         "<path d='M75 10V255H490' fill='none' stroke='#444'/>\n";
  for (const auto& [value, each] : found) {
    out << "<circle cx='" << x(value) << "' cy='" << y(each.second) << "' r='4' fill='#3b82c4'/>\n";
  }
  for (const cost value : {left, right}) text(x(value), 272, value);
  for (const cost value : {top, bottom}) text(50, y(value) + 4, value);
  text(280, 280, first);
  text(38, 134, second);
  out << "</svg>\n";
}

}  // namespace

int main(int argc, char** argv) {
  flowshop::random_source random(3);
  std::vector<flowshop::job> jobs(20);
  for (flowshop::job& each : jobs) {
    while (each.times.size() < 8) each.times.push_back(random.between(1, 99));
    each.due = random.between(500, 1400);
  }
  const flowshop::evaluator span{flowshop::instance(jobs), flowshop::makespan{}};
  const front found = trade_off(span, span.with_costs(flowshop::tardiness{}));
  std::printf("%zu schedules, from makespan %jd at tardiness %jd to %jd at %jd\n", found.size(),
              found.begin()->first, found.begin()->second.second, found.rbegin()->first,
              found.rbegin()->second.second);
  if (argc < 2) return 0;
  std::ofstream file(argv[1]);
  plot(found, "makespan", "tardiness", file);
  return file.flush() ? 0 : 1;
}

// Prints:
//   17 schedules, from makespan 1449 at tardiness 5561 to 1577 at 2587
