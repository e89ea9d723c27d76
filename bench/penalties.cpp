// How well the default search serves a user's penalty. Each row is the cost that it reaches, in
// percent above that of the sequence which it finds for built-in `linear` in the same time, both
// costed under the row's penalty.
//
// Usage: penalties [SEEDS [WORDS]]    Only rows whose name holds WORDS are run.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include <flowshop/flowshop.hpp>

namespace {

using namespace flowshop;
using model = any_evaluator<std::int64_t>;

constexpr std::size_t machines = 10;

// Times from 1 to 99 units, weights from 1 to 5 and 1 to 3, and due dates from 0.5 to 1.1 of NEH's
// makespan.
template <class Timing>
instance make_shop(std::size_t count, ticks unit, std::uint64_t seed) {
  random_source random((1000 * seed) + count);
  std::vector<job> jobs(count);
  for (job& each : jobs) {
    for (std::size_t k = 0; k < machines; ++k)
      each.times.push_back(random.between(unit, 99 * unit));
    each.tardiness_weight = random.between(1, 5);
    each.earliness_weight = random.between(1, 3);
  }
  const ticks span = solve(evaluator{instance(jobs), makespan{}, Timing{}}, neh{}).cost;
  for (job& each : jobs) each.due = random.between(span / 2, span * 11 / 10);
  return instance(jobs);
}

// A plain callable of that shape, times the job's weight on that side.
template <class Shape>
auto by_weight(const instance& shop, std::int64_t job::* weight, Shape shape) {
  std::vector<std::int64_t> weights;
  for (const job& each : shop.jobs()) weights.push_back(each.*weight);
  return [weights, shape](job_id j, ticks by) { return weights[j] * shape(by); };
}

template <class Timing>
std::vector<std::pair<std::string, model>> models(const instance& shop, ticks unit) {
  const auto with = [&](const auto& early, const auto& late) -> model {
    return evaluator{shop, earliness_tardiness{early, late}, idle_inserted{Timing{}}};
  };
  const auto sides = [&](auto shape, auto wrap) {
    return with(wrap(by_weight(shop, &job::earliness_weight, shape)),
                wrap(by_weight(shop, &job::tardiness_weight, shape)));
  };
  const auto plain = [](auto penalty) { return penalty; };
  const auto straight = [](ticks by) { return by; };
  const auto smooth = [unit](ticks by) {
    return static_cast<ticks>(static_cast<double>(by) *
                              std::sqrt(static_cast<double>(by) / static_cast<double>(unit)));
  };
  const auto stairs = [unit](ticks by) {
    return (by + (100 * unit) - 1) / (100 * unit) * 100 * unit;
  };
  const auto capped = [unit](ticks by) { return std::min(by, 300 * unit); };
  const piecewise_linear fee{{.after = 0, .step = 50 * unit, .slope = 1}};
  return {{"linear", with(linear{}, linear{})},
          {"linear lambda, assume_convex",
           sides(straight, [](const auto& penalty) { return assume_convex{penalty}; })},
          {"linear lambda", sides(straight, plain)},
          {"fee and rate, piecewise_linear", with(fee, fee)},
          {"smooth lambda, power 1.5", sides(smooth, plain)},
          {"stepped lambda", sides(stairs, plain)},
          {"capped lambda", sides(capped, plain)}};
}

template <class Timing>
void compare(const std::string& timing, ticks unit, std::uint64_t seeds, const std::string& words) {
  std::map<std::string, std::vector<double>> gaps;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    for (const std::size_t jobs : {50U, 100U, 200U}) {
      const solve_options<std::int64_t> limit{
          .time_limit = seconds(static_cast<double>(jobs * machines) / 1000)};
      auto all = models<Timing>(make_shop<Timing>(jobs, unit, seed), unit);
      std::vector<job_id> reference;
      for (std::size_t row = 1; row < all.size(); ++row) {
        const std::string name = timing + ", unit " + std::to_string(unit) + ", " + all[row].first;
        if (name.find(words) == std::string::npos) continue;
        if (reference.empty()) reference = solve(all[0].second, limit).sequence;
        const auto ours = static_cast<double>(solve(all[row].second, limit).cost);
        gaps[name].push_back(100 *
                             ((ours / static_cast<double>(all[row].second.cost(reference))) - 1));
      }
    }
  }
  for (const auto& [name, each] : gaps) {
    double mean = 0;
    for (const double gap : each) mean += gap / static_cast<double>(each.size());
    std::printf("%-52s mean %+6.1f%%  worst %+6.1f%%\n", name.c_str(), mean,
                *std::max_element(each.begin(), each.end()));
  }
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
  const std::uint64_t seeds = argc > 1 ? std::stoull(argv[1]) : 1;
  const std::string words = argc > 2 ? argv[2] : "";
  for (const ticks unit : {1, 60}) compare<standard>("standard", unit, seeds, words);
  for (const ticks unit : {1, 60}) compare<no_wait>("no-wait", unit, seeds, words);
}
