#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/plant/plan_bound.hpp>
#include <flowshop/plant/stages/stage_model.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// The operations of a plan that start by some time.
struct partial_plan {
  enum class choice : std::uint8_t { open, accepted, rejected };

  struct progress {
    std::size_t stage;  ///< Its next, or their count if it has completed.
    ticks arrival;      ///< There, or its completion.
    choice chosen;
  };

  /// Of none.
  template <class Cost>
  explicit partial_plan(const stage_model<Cost>& model) {
    const stage_rules& rules = *model.rules;
    for (job_id j = 0; j < rules.jobs; ++j) {
      jobs.push_back({rules.first_stages[j], rules.releases[j],
                      model.fees[j] == infinite_cost<Cost> ? choice::accepted : choice::open});
    }
    for (std::size_t m = 0; m < rules.machine_count(); ++m) {
      machines.push_back(rules.group_of(m).first_state());
    }
  }

  plain_vector<progress> jobs;
  plain_vector<machine_state> machines;
  ticks now = 0;  ///< No other operation starts earlier.
};

/// Bounds the plans that complete a partial one: each job as if it were alone and, for a term on
/// the last completion, each stage by `shared_span`. O(jobs x machines), without allocating.
template <class Cost>
class stage_bound {
 public:
  explicit stage_bound(const stage_model<Cost>& model)
      : model_(model), rules_(*model.rules), ends_(rules_.jobs), tails_(rules_.jobs) {
    heads_.reserve(rules_.jobs);
    rests_.reserve(rules_.jobs);
    frees_.reserve(rules_.machine_count());
  }

  /// With idle time it leaves out the jobs that have completed.
  Cost operator()(const partial_plan& node) {
    using enum partial_plan::choice;
    follow_jobs(node);
    const objective_costs<Cost>& costs = model_.costs();
    Cost jobs = 0;
    Cost paid = 0;
    for (job_id j = 0; j < rules_.jobs; ++j) {
      const partial_plan::progress& own = node.jobs[j];
      if (own.chosen == rejected) {
        paid += model_.fees[j];
        continue;
      }
      if (own.chosen == accepted) last_ = std::max(last_, ends_[j]);
      const bool done = own.stage == rules_.stages.size();
      if (costs.jobs == nullptr ||
          (done ? model_.traits().idle : !costs.has(capability::unimodal))) {
        continue;
      }
      const ticks best = std::clamp(model_.relaxed->target(j), ends_[j], model_.relaxed->horizon);
      const Cost alone = (*costs.jobs)(j, done ? ends_[j] : best);
      jobs = costs.combined(jobs, own.chosen == open ? std::min(alone, model_.fees[j]) : alone);
    }
    return jobs + paid + last_cost();
  }

  /// The part of the last bound that is the term on the last completion.
  [[nodiscard]] Cost last_cost() const {
    return model_.costs().last_rises() && last_ > 0 ? model_.costs().last_cost(last_) : 0;
  }
  [[nodiscard]] ticks last() const { return last_; }

 private:
  void follow_jobs(const partial_plan& node) {
    const bool spans = model_.costs().last_rises();
    last_ = 0;
    for (job_id j = 0; j < rules_.jobs; ++j) {
      ends_[j] = node.jobs[j].arrival;
      tails_[j] = 0;
      for (std::size_t k = node.jobs[j].stage; spans && k < rules_.stages.size(); ++k) {
        tails_[j] += std::max<ticks>(rules_.stages[k].least[j], 0) + rules_.stages[k].lags[j];
      }
    }
    for (std::size_t k = 0; k < rules_.stages.size(); ++k) follow_stage(node, k, spans);
  }

  void follow_stage(const partial_plan& node, std::size_t k, bool spans) {
    const stage_rules::stage& stage = rules_.stages[k];
    const auto free_on = [&](std::size_t m) { return std::max(node.machines[m].free, node.now); };
    heads_.clear();
    rests_.clear();
    frees_.clear();
    for (const machine_group& group : rules_.groups_at(k)) {
      frees_.push_back(free_on(group.first));
      for (std::size_t m = 1; m < group.count; ++m) {
        frees_.back() = std::min(frees_.back(), free_on(group.first + m));
      }
    }
    ticks load = 0;
    for (job_id j = 0; j < rules_.jobs; ++j) {
      const partial_plan::progress& own = node.jobs[j];
      if (own.stage > k || !rules_.visits(j, k) || own.chosen == partial_plan::choice::rejected)
        continue;
      const ticks arrival = ends_[j];
      ticks end = std::numeric_limits<ticks>::max();
      const ticks* free = frees_.data();
      for (const machine_group& group : rules_.groups_at(k)) {
        const ticks start = std::max(arrival, *free++);
        if (group.takes(j)) end = std::min(end, group.operation_from(start, j).to);
      }
      ends_[j] = end + stage.lags[j];
      if (!spans || own.chosen == partial_plan::choice::open) continue;
      load += stage.least[j];
      heads_.push_back(arrival);
      rests_.push_back(tails_[j] - stage.least[j]);
      tails_[j] = rests_.back() - stage.lags[j];
    }
    if (heads_.empty()) return;
    frees_.clear();
    for (std::size_t m = stage.machines.first; m < stage.machines.end; ++m)
      frees_.push_back(free_on(m));
    last_ = std::max(last_, shared_span(frees_, heads_, load, rests_));
  }

  const stage_model<Cost>& model_;
  const stage_rules& rules_;
  plain_vector<ticks> ends_;   // By job: no plan has it so far any sooner,
  plain_vector<ticks> tails_;  // nor lets it complete in less time from there.
  plain_vector<ticks> heads_;  // Of the operations of one stage, as are their tails.
  plain_vector<ticks> rests_;
  plain_vector<ticks> frees_;
  ticks last_ = 0;
};

/// That of all plans.
template <class Cost>
Cost first_bound(const stage_model<Cost>& model) {
  const Cost bound =
      below_rounding(stage_bound<Cost>(model)(partial_plan(model)), model.fees.size());
  const auto clock = model.is_makespan() ? shared_clock(*model.rules) : std::nullopt;
  if (!clock) return bound;
  const stage_model<Cost> working = model.without_calendar();
  stage_bound<Cost> in_work(working);
  in_work(partial_plan(working));
  return std::max(bound, static_cast<Cost>(clock->end(in_work.last())));
}

}  // namespace flowshop::detail
