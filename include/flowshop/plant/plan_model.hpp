#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <flowshop/evaluate/derived_model.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/model/plant.hpp>
#include <flowshop/model/same_jobs.hpp>
#include <flowshop/plant/plan_terms.hpp>
#include <flowshop/plant/plant_rules.hpp>
#include <flowshop/plant/stages/stage_model.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// What one line, or several together, bring to the cost of a plan.
template <class Cost>
struct line_outcome {
  Cost own = 0;
  ticks last = 0;  ///< The last completion, if the model `has_spans`.
};

/// Everything that the copies of a `plan_evaluator` share and never change.
///
/// The lines' `own` costs are summed, or count by their maximum. Where the objective has a term on
/// the last completion beside those, that belongs to the whole plant: a second model of each line
/// then gives only its last completion.
///
/// With overtaking there are `stages` too. If that is one stage, its machines are the lines. Of
/// several, the only line is the relaxed one, and holds the costs.
template <class Cost>
struct plan_model {
  using pointer = std::shared_ptr<const model<Cost>>;

  struct line_models {
    pointer given;
    pointer own;  ///< Null if the jobs cost nothing by themselves, and there is a `span`.
    pointer span;
    std::size_t kind = 0;  ///< The first line that is equal, and takes the same jobs.
  };

  plan_model(const model_list<Cost>& given, const plan_options<Cost>& its_options,
             stage_model<Cost> its_stages = {})
      : options(its_options),
        rules(make_rules(given, options, its_stages)),
        fees(shop().job_count()),
        stages(std::move(its_stages)) {
    const model<Cost>& first = *given.front();
    const bool splits = given.size() > 1 && !first.traits.has(capability::makespan);
    has_spans = splits && first.traits.last_term;
    by_maximum = given.size() > 1 && (!splits || first.traits.has(capability::maximum));
    if (has_spans && first.traits.idle) {
      fail<unsupported>(
          {"idle time cannot be inserted on several lines under a weight on the "
           "makespan, which ties their timetables together"});
    }
    for (job_id j = 0; j < fees.size(); ++j) {
      fees[j] = rules.may_reject(j) ? options.rejection_costs[j].value_or(0) : infinite_cost<Cost>;
      if (rules.may_reject(j)) worst = checked_sum(worst, fees[j], shop().jobs()[j]);
    }
    add_lines(given, penalise_misses(given));
    if (stages.rules == nullptr) return;
    stages.fees = fees;
    if (has_stages()) stages.relaxed = lines[0].own;
  }

  /// Whether there are several, which the methods of lines cannot plan.
  [[nodiscard]] bool has_stages() const { return stages.rules && stages.rules->stages.size() > 1; }

  [[nodiscard]] const instance& shop() const { return rules.shop(); }
  [[nodiscard]] const model_traits& traits() const { return lines[0].given->traits; }

  [[nodiscard]] line_outcome<Cost> joined(const line_outcome<Cost>& a,
                                          const line_outcome<Cost>& b) const {
    const bool largest = by_maximum || std::max(a.own, b.own) == infinite_cost<Cost>;
    return {largest ? std::max(a.own, b.own) : a.own + b.own, std::max(a.last, b.last)};
  }

  /// Of a plan whose lines come to `all`, and that has a job on one of them unless it is `idle`.
  [[nodiscard]] Cost total(const line_outcome<Cost>& all, Cost paid, bool idle = false) const {
    if (std::max(all.own, paid) == infinite_cost<Cost>) return infinite_cost<Cost>;
    return all.own + (has_spans && !idle ? lines[0].given->costs.last_cost(all.last) : 0) + paid;
  }

  /// The same plant with only those jobs.
  [[nodiscard]] std::shared_ptr<const plan_model> of_jobs(sequence_view jobs) const {
    model_list<Cost> parts;
    plan_options<Cost> own{.names = options.names, .barred = options.barred};
    for (std::size_t l = 0; l < lines.size(); ++l) {
      const std::size_t same = first_with(l, lines[l].given);
      parts.push_back(same < l ? parts[same] : derived_model(lines[l].given, {jobs}));
    }
    const std::vector<job_id> places = places_of(jobs, fees.size());
    for (std::vector<job_id>& barred : own.barred) {
      for (job_id& job : barred) job = places[job];
      std::erase(barred, jobs.size());
    }
    for (std::size_t i = 0; !options.rejection_costs.empty() && i < jobs.size(); ++i) {
      own.rejection_costs.push_back(options.rejection_costs[jobs[i]]);
    }
    stage_model<Cost> part;
    if (stages.rules != nullptr) {
      part = stages.on(with_only(shop(), jobs));
      part.relaxed = derived_model(stages.relaxed, {jobs});
      if (part.permutations != nullptr)
        part.permutations = derived_model(part.permutations, {jobs});
    }
    return std::make_shared<const plan_model>(parts, own, std::move(part));
  }

  plan_options<Cost> options;
  plant_rules rules;
  std::vector<line_models> lines;
  plain_vector<Cost> fees;   ///< By job; infinite if it must be accepted.
  stage_model<Cost> stages;  ///< Without overtaking, it has no rules.
  bool by_maximum = false;
  bool has_spans = false;
  Cost worst = 0;
  Cost threshold = infinite_cost<Cost>;  ///< Plans cost this or more just if they miss a deadline.

 private:
  static plant_rules make_rules(const model_list<Cost>& given, const plan_options<Cost>& options,
                                const stage_model<Cost>& stages) {
    check_line_count(given.size());
    const instance& shop = given[0]->rules.shop();
    check_line_count(given.size(), shop.job_count() * shop.machine_count());
    const auto fits = [](std::size_t count, const char* what, std::size_t wanted, const char* of) {
      if (count != 0 && count != wanted) {
        fail<invalid_input>({"there are ", count, what, wanted, of});
      }
    };
    fits(options.names.size(), " names for ", given.size(), " lines");
    fits(options.barred.size(), " lists of barred jobs for ", given.size(), " lines");
    fits(options.rejection_costs.size(), " rejection costs for ", shop.job_count(), " jobs");
    std::vector<plant_rules::entry> entries(given.size());
    for (std::size_t l = 0; l < given.size(); ++l) {
      require_alike(*given[0], *given[l], l);
      entries[l].rules = &given[l]->rules;
      if (!options.names.empty()) entries[l].name = options.names[l];
      if (!options.barred.empty()) entries[l].barred = options.barred[l];
    }
    std::vector<job_id> optional;
    for (job_id j = 0; j < options.rejection_costs.size(); ++j) {
      const std::optional<Cost>& cost = options.rejection_costs[j];
      if (cost && !(*cost >= 0)) {
        fail<invalid_input>({"job ", shop.jobs()[j].name, ": the rejection cost is ", *cost,
                             ", and must be a number from 0 on"});
      }
      if (cost) optional.push_back(j);
    }
    return {std::move(entries), optional, stages.rules};
  }

  static void require_alike(const model<Cost>& first, const model<Cost>& other, std::size_t line) {
    if (other.whole != nullptr) {
      fail<unsupported>({"line ", line + 1,
                         " is a combination or a black box, whose costs cannot be joined with "
                         "those of other lines"});
    }
    if (&first == &other) return;
    require_same_jobs(first.rules.shop(), other.rules.shop(), "line ", line);
    if (other.rules.shop().machine_count() != first.rules.shop().machine_count()) {
      fail<invalid_input>({"line ", line + 1, " has another number of machines than the first"});
    }
    bool alike =
        first.traits.last_term == other.traits.last_term && first.traits.idle == other.traits.idle;
    for (const capability kind : {capability::maximum, capability::makespan}) {
      alike = alike && first.traits.has(kind) == other.traits.has(kind);
    }
    for (ticks time = std::min(first.horizon, other.horizon); alike && time > 0; time /= 2) {
      alike = first.costs.last_cost(time) == other.costs.last_cost(time);
    }
    if (alike) return;
    fail<invalid_input>({"line ", line + 1,
                         " differs from the first in how its objective combines the jobs, in its "
                         "term on the last completion, or in whether idle time is inserted"});
  }

  // The first line that was given as this model, or `line` if none before it was.
  [[nodiscard]] std::size_t first_with(std::size_t line, const pointer& given) const {
    std::size_t same = 0;
    while (same < line && lines[same].given != given) ++same;
    return same;
  }

  // Returns what a missed deadline must cost more than on every line, or 0 if there are none.
  Cost penalise_misses(const model_list<Cost>& given) {
    const auto has_deadlines = [](const pointer& each) { return each->costs.big_m.applies(); };
    if (std::none_of(given.begin(), given.end(), has_deadlines)) return 0;
    Cost dearest = worst + 1;
    for (auto each = given.begin(); each != given.end(); ++each) {
      if (std::find(given.begin(), each, *each) != each) continue;
      dearest = checked_sum(dearest, dearest_sequence(**each), shop().jobs()[0]);
    }
    threshold = miss_threshold(dearest);
    return dearest;
  }

  void add_lines(const model_list<Cost>& given, Cost dearest) {
    for (std::size_t l = 0; l < given.size(); ++l) {
      if (std::size_t same = first_with(l, given[l]); same < l) {
        lines.push_back(lines[same]);
        while (same < l && (lines[same].given != given[l] || !take_same_jobs(same, l))) ++same;
        lines.back().kind = same;
        continue;
      }
      line_models& added = lines.emplace_back(line_models{given[l], given[l], nullptr, l});
      if (has_spans) added.span = derived_model(given[l], {.terms = cost_terms::makespan});
      if (given[l]->costs.jobs == nullptr && has_spans) {
        added.own = nullptr;
      } else if (has_spans || given[l]->costs.big_m.applies()) {
        const cost_terms terms = has_spans ? cost_terms::jobs : cost_terms::all;
        added.own = derived_model(given[l], {.dearest_whole = dearest, .terms = terms});
      }
      if (added.own != nullptr) worst = checked_sum(worst, added.own->worst, shop().jobs()[0]);
    }
  }

  [[nodiscard]] bool take_same_jobs(std::size_t a, std::size_t b) const {
    for (job_id j = 0; rules.restricts() && j < fees.size(); ++j) {
      if (rules.may_run(j, a) != rules.may_run(j, b)) return false;
    }
    return true;
  }
};

}  // namespace flowshop::detail
