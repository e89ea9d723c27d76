#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/plant/stages/stage_bound.hpp>
#include <flowshop/plant/stages/stage_timer.hpp>
#include <flowshop/search/portfolio/method.hpp>

namespace flowshop::detail {

/// Depth-first branch and bound over all plans of a shop of stages. It first accepts or rejects
/// each job, and then adds operations in the order of their starts, and of their machines, so that
/// it meets a plan once. Of equal machines without a job it tries one.
///
/// Where ending sooner never hurts and there are no set-ups, two more rules hold: no operation
/// leaves a gap before it in which another would fit (Giffler and Thompson 1960, "Algorithms for
/// Solving Production-Scheduling Problems"), and of equal machines it takes the first that lets it
/// start soonest.
template <class Cost>
class stage_tree {
 public:
  static constexpr const char* name = "tree";

  static bool applies(const plan_model<Cost>& model) {
    constexpr std::size_t most_jobs = 20;
    return model.has_stages() && model.fees.size() <= most_jobs;
  }

  stage_tree(const plan_model<Cost>& model, std::size_t /*memory_limit*/)
      : model_(model.stages),
        rules_(*model_.rules),
        node_(model_),
        bound_(model_),
        timer_(model_),
        idle_(model_),
        ends_(rules_.jobs),
        plan_{.lines = std::vector<std::vector<job_id>>(rules_.machine_count())} {
    expand();
  }

  [[nodiscard]] bool is_done() const { return path_.empty(); }

  [[nodiscard]] method_outlook outlook() const {
    constexpr std::size_t few_jobs = 7;
    constexpr std::size_t few_operations = 24;
    constexpr std::size_t some_jobs = 10;
    if (rules_.jobs > some_jobs) return method_outlook::poor;
    const bool small =
        rules_.jobs <= few_jobs && rules_.jobs * rules_.stages.size() <= few_operations;
    return small ? method_outlook::good : method_outlook::fair;
  }

  /// The cheapest plan that it has met since the last call, if there is one.
  std::optional<plan> take_best() { return std::exchange(best_, std::nullopt); }

  /// Visits one node, and looks for plans that cost less than `limit`. Returns the nodes.
  std::uint64_t step(Cost limit) {
    limit_ = std::min(limit_, limit);
    level& top = path_.back();
    if (top.next > top.first) take_back(top);
    if (top.next == branches_.size()) {
      branches_.resize(top.first);
      path_.pop_back();
      return 1;
    }
    take(top);
    if (below_rounding(bound_(node_) + idle_cost(), rules_.jobs) < limit_) expand();
    return 1;
  }

 private:
  using choice = partial_plan::choice;

  struct branch {
    job_id job;
    choice chosen;  // `open` for an operation.
    std::size_t machine;
    time_span time;
  };

  // A node on the path: its branches, and what the one that is taken has replaced.
  struct level {
    std::size_t first;
    std::size_t next;
    partial_plan::progress job;
    machine_state machine;
    std::pair<ticks, std::size_t> key;
  };

  void expand() {
    const std::size_t first = branches_.size();
    const auto open = std::ranges::find(node_.jobs, choice::open, &partial_plan::progress::chosen);
    if (open != node_.jobs.end()) {
      const auto job = static_cast<job_id>(open - node_.jobs.begin());
      for (const choice each : {choice::accepted, choice::rejected})
        branches_.push_back({job, each, 0, {}});
    } else if (!add_operations()) {
      const Cost cost = timer_.load(plan_);
      if (cost < limit_) best_ = plan_;
      limit_ = std::min(limit_, cost);
    }
    path_.push_back({first, first, {}, {}, {}});
  }

  // Returns whether any job has one left.
  bool add_operations() {
    const std::size_t first = branches_.size();
    bool any = false;
    for (job_id j = 0; j < rules_.jobs; ++j) {
      if (!waits(j)) continue;
      any = true;
      for (const machine_group& group : rules_.groups_at(node_.jobs[j].stage)) {
        if (group.takes(j)) add_on(group, j, first);
      }
    }
    return any;
  }

  void add_on(const machine_group& group, job_id job, std::size_t first) {
    const std::size_t k = group.stage;
    const bool hurries =
        model_.traits().idle ? k + 1 < rules_.stages.size() : model_.traits().regular;
    std::size_t m = group.first;
    std::size_t end = m + group.count;
    if (hurries && !group.has_setups()) {
      for (std::size_t other = m + 1; other < end; ++other) {
        if (operation(other, job).from < operation(m, job).from) m = other;
      }
      end = m + 1;
    }
    for (bool unused = false; m < end; ++m) {
      if (plan_.lines[m].empty() && std::exchange(unused, true)) continue;
      const time_span time = operation(m, job);
      if (std::pair(time.from, m) < key_) continue;
      if (hurries && !rules_.stages[k].has_setups && leaves_gap(m, time.from)) continue;
      std::size_t at = branches_.size();
      while (at > first && branches_[at - 1].time.from > time.from) --at;
      branches_.insert(at, {job, choice::open, m, time});
    }
  }

  [[nodiscard]] bool leaves_gap(std::size_t machine, ticks start) const {
    const machine_group& group = rules_.group_of(machine);
    for (job_id j = 0; start > node_.machines[machine].free && j < rules_.jobs; ++j) {
      if (!waits(j) || node_.jobs[j].stage != group.stage || !group.takes(j)) continue;
      const time_span own = operation(machine, j);
      if (own.from < start && own.to <= start) return true;
    }
    return false;
  }

  [[nodiscard]] bool waits(job_id job) const {
    return node_.jobs[job].chosen == choice::accepted &&
           node_.jobs[job].stage < rules_.stages.size();
  }
  [[nodiscard]] time_span operation(std::size_t machine, job_id job) const {
    return rules_.group_of(machine).operation(node_.machines[machine], job, rules_.families[job],
                                              node_.jobs[job].arrival);
  }

  void take(level& from) {
    const branch& next = branches_[from.next++];
    partial_plan::progress& job = node_.jobs[next.job];
    from.job = job;
    if (next.chosen != choice::open) {
      job.chosen = next.chosen;
      if (next.chosen == choice::rejected) plan_.rejected.push_back(next.job);
      return;
    }
    from.machine = node_.machines[next.machine];
    from.key = std::exchange(key_, {next.time.from, next.machine});
    node_.now = next.time.from;
    machine_group::advance(node_.machines[next.machine], rules_.families[next.job], next.time.to);
    plan_.lines[next.machine].push_back(next.job);
    ends_[next.job] = next.time.to;
    job.arrival = next.time.to + rules_.stages[job.stage].lags[next.job];
    do {
      ++job.stage;
    } while (job.stage < rules_.stages.size() && !rules_.visits(next.job, job.stage));
  }

  void take_back(const level& to) {
    const branch& taken = branches_[to.next - 1];
    node_.jobs[taken.job] = to.job;
    if (taken.chosen == choice::rejected) plan_.rejected.pop_back();
    if (taken.chosen != choice::open) return;
    node_.machines[taken.machine] = to.machine;
    key_ = to.key;
    node_.now = key_.first;
    plan_.lines[taken.machine].pop_back();
  }

  // Of the jobs that have completed.
  Cost idle_cost() {
    Cost total = 0;
    const index_range last = rules_.stages.back().machines;
    for (std::size_t m = last.first; model_.traits().idle && m < last.end; ++m) {
      total += idle_.cost(m, plan_.lines[m], ends_.data());
    }
    return total;
  }

  const stage_model<Cost>& model_;
  const stage_rules& rules_;
  partial_plan node_;
  stage_bound<Cost> bound_;
  stage_timer<Cost> timer_;
  idle_timer<Cost> idle_;
  plain_vector<ticks> ends_;  // By job, of its last operation.
  plan plan_;
  std::pair<ticks, std::size_t> key_{0, 0};  // The start and the machine of the last operation.
  plain_vector<branch> branches_;
  std::vector<level> path_;
  Cost limit_ = infinite_cost<Cost>;
  std::optional<plan> best_;
};

}  // namespace flowshop::detail
