#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <flowshop/plant/plan_model.hpp>
#include <flowshop/plant/stages/fluid_line.hpp>

namespace flowshop::detail {

/// Adds the machines of a shop of one stage as lines.
template <class Cost>
void add_machines_as_lines(const stage_rules& rules,
                           callback<any_evaluator<Cost>(const instance&)> make,
                           model_list<Cost>& lines, plan_options<Cost>& options) {
  for (const machine_group& group : rules.groups) {
    lines.resize(lines.size() + group.count, shared_model_of(make(line_of_group(rules, group))));
    std::vector<job_id> barred = all_jobs(rules.jobs);
    std::erase_if(barred, [&](job_id job) { return group.takes(job); });
    options.barred.resize(lines.size(), barred);
  }
}

template <class Cost>
stage_model<Cost> make_stage_model(const instance& shop,
                                   callback<any_evaluator<Cost>(const instance&)> make) {
  stage_model<Cost> made;
  made.rules = std::make_shared<const stage_rules>(shop);
  const any_evaluator<Cost> relaxed = make(relaxed_line(*made.rules));
  if (!relaxed.traits().has(capability::classical)) {
    fail<unsupported>(
        {"parallel machines, skipped stages and overtaking need standard timing: jobs wait between "
         "the stages, and the instance has all set-ups, lags and breaks"});
  }
  made.relaxed = derived_model(shared_model_of(relaxed), {.least_horizon = made.rules->horizon});
  try {
    if (shop.stage_count() == 1) return made;
    made.permutations = shared_model_of(make(shop.has_stages() ? fluid_line(*made.rules) : shop));
  } catch (const unsupported&) {
    return made;  // Such as idle time with breaks at an earlier stage. The lists then start from a
                  // simple order.
  }
  return made;
}

template <class Cost>
std::shared_ptr<const plan_model<Cost>> make_plan_model(
    const plant& given, callback<any_evaluator<Cost>(const instance&)> make) {
  plan_options<Cost> options;
  options.rejection_costs.resize(given.shop().job_count());
  for (job_id j = 0; j < given.shop().job_count(); ++j) {
    if (const auto cost = given.rejection_cost(j))
      options.rejection_costs[j] = static_cast<Cost>(*cost);
  }
  model_list<Cost> lines;
  stage_model<Cost> stages;
  if (given.has_overtaking()) {
    stages = make_stage_model(given.shop(), make);
    if (given.shop().stage_count() > 1) lines.push_back(stages.relaxed);
    if (lines.empty()) add_machines_as_lines(*stages.rules, make, lines, options);
  }
  for (std::size_t l = 0; !given.has_overtaking() && l < given.lines().size(); ++l) {
    const std::size_t same = given.first_equal(l);
    lines.push_back(same < l ? lines[same] : shared_model_of(make(given.shop_of(l))));
    options.names.push_back(given.lines()[l].name);
    options.barred.push_back(given.barred(l));
  }
  return std::make_shared<const plan_model<Cost>>(lines, options, std::move(stages));
}

}  // namespace flowshop::detail
