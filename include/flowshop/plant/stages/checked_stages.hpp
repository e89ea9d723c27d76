#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/plant/plan_state.hpp>
#include <flowshop/plant/stages/stage_timer.hpp>

namespace flowshop::detail {

/// The current plan of an evaluator of several stages, with the checks that its public calls make.
template <class Cost>
class checked_stages {
 public:
  explicit checked_stages(const stage_model<Cost>& given)
      : model_(given),
        rules_(*given.rules),
        timer_(given),
        guard_(rules_.shop),
        seen_(rules_.jobs) {
    reserve_plan(current_, rules_.machine_count(), rules_.jobs);
    all_.reserve(rules_.jobs);
  }

  /// Throws `invalid_input` unless each job that the plan has is either rejected or on one machine
  /// of every stage that it visits.
  void check(const plan& given, bool must_have_all = false) {
    if (given.lines.size() != rules_.machine_count()) {
      fail<invalid_input>({"the plan has sequences for ", given.lines.size(),
                           " machines, and the shop has ", rules_.machine_count()});
    }
    std::fill(seen_.begin(), seen_.end(), 0);
    all_.clear();
    for (std::size_t k = 0; k < rules_.stages.size(); ++k) check_stage(given, k);
    guard_.check(all_, given.rejected);
    if (!must_have_all) return;
    all_.insert(all_.end(), given.rejected.begin(), given.rejected.end());
    guard_.check_complete(all_);
  }

  /// Throws as `check` does, and for a job that is rejected or on a machine against the rules.
  void require_rules(const plan& given) {
    check(given);
    for (const job_id job : given.rejected) {
      if (model_.fees[job] == infinite_cost<Cost>)
        refuse(job, " is left out, but must be accepted");
    }
    const auto [machine, job] = find_barred(given);
    if (machine < given.lines.size()) refuse(job, " cannot run on machine ", rules_.names[machine]);
  }

  Cost load(const plan& given) {
    check(given);
    current_ = given;
    const bool runs = find_barred(given).first == given.lines.size();
    return cost_ = runs ? timer_.load(given) : infinite_cost<Cost>;
  }

  /// Loads a plan that keeps the rules, and returns its cost by the objective alone. The jobs that
  /// miss their deadlines are added to `missed`.
  Cost plain_cost(const plan& given, std::vector<job_id>& missed) {
    const objective_costs<Cost>& costs = model_.costs();
    plain_vector<ticks> ends(rules_.jobs);
    load(given);
    timer_.complete(given, ends.data());
    Cost total = 0;
    ticks last = 0;
    for (const job_id job : all_) {
      if (costs.plain() != nullptr) total = costs.combined(total, (*costs.plain())(job, ends[job]));
      if (ends[job] > costs.big_m.deadlines[job]) missed.push_back(job);
      last = std::max(last, ends[job]);
    }
    for (const job_id job : given.rejected) total += model_.fees[job];
    return total + costs.last_cost(last);
  }

  [[nodiscard]] const plan& current() const { return current_; }
  [[nodiscard]] Cost cost() const { return cost_; }
  [[nodiscard]] stage_timer<Cost>& timer() { return timer_; }

 private:
  void check_stage(const plan& given, std::size_t k) {
    const std::string& stage = rules_.shop.stage_name(k);
    const index_range machines = rules_.stages[k].machines;
    for (std::size_t m = machines.first; m < machines.end; ++m) {
      for (const job_id job : given.lines[m]) {
        if (job >= rules_.jobs) guard_.check({&job, 1});  // Throws.
        if (seen_[job] == k + 1) refuse(job, " stands twice at stage ", stage);
        if (seen_[job] == 0 && k > rules_.first_stages[job]) {
          refuse(job, " is on no machine of stage ",
                 rules_.shop.stage_name(rules_.first_stages[job]));
        }
        if (std::exchange(seen_[job], k + 1) == 0) all_.push_back(job);
      }
    }
    for (const job_id job : all_) {
      if (rules_.visits(job, k) && seen_[job] <= k)
        refuse(job, " is on no machine of stage ", stage);
    }
  }

  // The first machine with a job that it cannot take, or the count of machines.
  [[nodiscard]] std::pair<std::size_t, job_id> find_barred(const plan& given) const {
    for (std::size_t m = 0; m < given.lines.size(); ++m) {
      for (const job_id job : given.lines[m]) {
        if (!rules_.group_of(m).takes(job)) return {m, job};
      }
    }
    return {given.lines.size(), 0};
  }

  [[noreturn]] void refuse(job_id job, const char* cause, std::string_view where = {}) const {
    fail<invalid_input>({"job ", rules_.shop.jobs()[job].name, cause, where});
  }

  const stage_model<Cost>& model_;
  const stage_rules& rules_;
  stage_timer<Cost> timer_;
  sequence_guard guard_;
  plain_vector<std::size_t> seen_;  // By job: 1 more than the last stage that has it.
  std::vector<job_id> all_;
  plan current_;
  Cost cost_ = 0;
};

}  // namespace flowshop::detail
