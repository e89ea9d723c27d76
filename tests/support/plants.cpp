#include "support/plants.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <tuple>

namespace support {

using namespace flowshop;

namespace {

// Other times, machines and rules, for the same jobs under the same objective.
real_case other_line(random_source& random, const shop_shape& shape, const real_case& first) {
  real_case next = any_real_case(random, shape);
  while (next.idle != first.idle) next = any_real_case(random, shape);
  std::vector<job> jobs(next.shop.jobs().begin(), next.shop.jobs().end());
  for (job_id j = 0; j < jobs.size(); ++j) {
    jobs[j].after = first.shop.jobs()[j].after;
    jobs[j].deadline = first.shop.jobs()[j].deadline;
  }
  return {instance(jobs, {next.shop.machines().begin(), next.shop.machines().end()},
                   {next.shop.families().begin(), next.shop.families().end()}),
          next.base, first.objective, first.makespan_weight, first.idle};
}

// What a line's jobs cost, without the term on the last completion if there are several lines.
struct line_result {
  plain_outcome own;
  ticks last = 0;
};

line_result result_of(const plant_case& given, std::size_t line, sequence_view jobs) {
  real_case own = given.lines[line];
  const bool splits = given.lines.size() > 1;
  if (splits) own.makespan_weight = 0;
  line_result found{plain_outcome_of(own, jobs)};
  if (!splits || jobs.empty() || !found.own.in_order) return found;
  found.last = plain_timetable(own, jobs).back().end.back();
  if (own.objective == goal::makespan) found.own.cost = 0;
  return found;
}

template <class ResultOf>
plain_outcome outcome_by(const plant_case& given, const plan& chosen, const ResultOf& result) {
  const real_case& first = given.lines[0];
  const auto has = [](const std::vector<job_id>& jobs, job_id job) {
    return std::ranges::find(jobs, job) != jobs.end();
  };
  plain_outcome all;
  ticks last = 0;
  for (std::size_t l = 0; l < chosen.lines.size(); ++l) {
    for (const job_id job : chosen.lines[l]) {
      if (has(given.options.barred[l], job)) return {.in_order = false};
      for (const job_id before : first.shop.predecessors(job)) {
        const auto is_there = [&](const std::vector<job_id>& jobs) {
          return &jobs != &chosen.lines[l] && has(jobs, before);
        };
        if (has(chosen.rejected, before) || std::ranges::any_of(chosen.lines, is_there)) {
          return {.in_order = false};
        }
      }
    }
    const line_result line = result(l, chosen.lines[l]);
    if (!line.own.in_order) return line.own;
    const bool worst = first.objective == goal::worst;
    all.missed = worst ? std::max(all.missed, line.own.missed) : all.missed + line.own.missed;
    all.cost = worst ? std::max(all.cost, line.own.cost) : all.cost + line.own.cost;
    last = std::max(last, line.last);
  }
  all.cost += last * (first.objective == goal::makespan ? 1 : first.makespan_weight);
  for (const job_id job : chosen.rejected) {
    const std::optional<ticks>& fee = given.options.rejection_costs[job];
    if (!fee) return {.in_order = false};
    all.cost += *fee;
  }
  return all;
}

}  // namespace

plan_evaluator<ticks> plant_case::evaluator() const {
  std::vector<any_evaluator<ticks>> all;
  all.reserve(lines.size());
  for (std::size_t l = 0; l < lines.size(); ++l) {
    all.push_back(first_equal[l] < l ? all[first_equal[l]] : evaluator_for(lines[l]));
  }
  return plan_evaluator(all, options);
}

plain_outcome plant_case::outcome(const plan& given) const {
  return outcome_by(*this, given, [&](std::size_t line, sequence_view jobs) {
    return result_of(*this, line, jobs);
  });
}

plain_outcome plant_case::optimum() const {
  std::map<std::pair<std::size_t, std::vector<job_id>>, line_result> known;
  const auto result = [&](std::size_t line, const std::vector<job_id>& jobs) {
    const auto [entry, is_new] = known.try_emplace({first_equal[line], jobs});
    if (is_new) entry->second = result_of(*this, line, jobs);
    return entry->second;
  };
  plain_outcome best{.in_order = false, .missed = std::numeric_limits<ticks>::max()};
  plan partial{.lines = std::vector<std::vector<job_id>>(lines.size())};
  const auto place_from = [&](const auto& self, job_id job) -> void {
    if (job == lines[0].shop.job_count()) {
      const plain_outcome next = outcome_by(*this, partial, result);
      if (next.in_order && std::tie(next.missed, next.cost) < std::tie(best.missed, best.cost))
        best = next;
      return;
    }
    for (std::vector<job_id>& line : partial.lines) {
      for (std::ptrdiff_t at = 0; at <= std::ssize(line); ++at) {
        line.insert(line.begin() + at, job);
        self(self, job + 1);
        line.erase(line.begin() + at);
      }
    }
    partial.rejected.push_back(job);
    self(self, job + 1);
    partial.rejected.pop_back();
  };
  place_from(place_from, 0);
  return best;
}

plant_case random_plant(random_source& random, const shop_shape& shape, std::size_t lines) {
  plant_case found;
  real_case& first = found.lines.emplace_back(any_real_case(random, shape));
  if (first.idle && lines > 1) first.makespan_weight = 0;
  found.first_equal.push_back(0);
  for (std::size_t l = 1; l < lines; ++l) {
    const std::size_t same = random.below(2) == 0 ? l : found.first_equal[random.below(l)];
    found.first_equal.push_back(same);
    found.lines.push_back(same < l ? found.lines[same] : other_line(random, shape, found.lines[0]));
  }
  const bool bars = random.below(3) == 0;
  const std::size_t optional_percent = 50 * random.below(3);
  found.options.barred.resize(lines);
  found.options.rejection_costs.resize(shape.jobs);
  const std::size_t open = random.below(lines);
  for (job_id j = 0; j < shape.jobs; ++j) {
    for (std::size_t l = 0; bars && l < lines; ++l) {
      if (l != open && random.below(3) == 0) found.options.barred[l].push_back(j);
    }
    if (random.below(100) < optional_percent) {
      found.options.rejection_costs[j] = random.between(0, 4 * shape.longest);
    }
  }
  return found;
}

plan random_plan(random_source& random, const plant_case& given) {
  plan found{.lines = std::vector<std::vector<job_id>>(given.lines.size())};
  const instance& shop = given.lines[0].shop;
  for (const job_id job : detail::mended(shop, random_sequence(random, shop.job_count()))) {
    const bool rejects = random.below(given.options.rejection_costs[job] ? 4 : 40) == 0;
    (rejects ? found.rejected : found.lines[random.below(found.lines.size())]).push_back(job);
  }
  return found;
}

}  // namespace support
