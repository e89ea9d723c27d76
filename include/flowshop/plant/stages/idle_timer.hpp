#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include <flowshop/evaluate/scans/make_chain.hpp>
#include <flowshop/plant/stages/stage_model.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/idle/any_chain.hpp>
#include <flowshop/timing/idle/linear_chain.hpp>
#include <flowshop/timing/idle/piecewise_chain.hpp>

namespace flowshop::detail {

/// Inserts idle time on the machines of the last stage, each of which is a chain. It does nothing
/// for a model without idle time.
template <class Cost>
class idle_timer {
 public:
  explicit idle_timer(const stage_model<Cost>& given)
      : rules_(*given.rules), shared_(*given.relaxed), first_(rules_.stages.back().machines.first) {
    if (!shared_.traits.idle) return;
    given.require_exact_idle();
    const std::span<const job_terms<Cost>> terms = shared_.costs.jobs->terms();
    if (shared_.traits.plain_degree == 1 && shared_.traits.convex) {
      linear_.emplace(terms, shared_.pieces);
    } else if (!shared_.pieces.empty()) {
      piecewise_.emplace(shared_.pieces, terms.size());
    } else {
      general_ = make_chain<Cost, no_degree>(shared_, *meter_);
    }
    kept_.resize(rules_.stages.back().machines.size());
    tried_ = kept_;
    held_.resize(rules_.jobs);
  }

  /// The least cost of a machine's jobs. `ends` has their earliest completions, by job.
  Cost cost(std::size_t machine, sequence_view jobs, const ticks* ends) {
    if (jobs.empty()) return 0;
    const machine_group& group = rules_.group_of(machine);
    meter_->begin_call();
    return with_chain([&](auto& chain) {
      chain.clear(direction::forward);
      chain_link link;
      for (const job_id job : jobs) {
        const ticks gap = job == jobs[0] ? 0
                                         : group.times[job] + group.setup(rules_.families[link.job],
                                                                          rules_.families[job]);
        chain.push(link = link.then(job, gap, ends[job], shared_.target(job)));
      }
      return chain.cost();
    });
  }

  /// The completions that give that cost, by position.
  std::span<const ticks> completions(std::size_t machine, sequence_view jobs, const ticks* ends) {
    const std::span<ticks> held(held_.data(), jobs.size());
    cost(machine, jobs, ends);
    if (!jobs.empty()) with_chain([&](auto& chain) { chain.completions(held); });
    return held;
  }

  void try_machine(std::size_t machine, sequence_view jobs, const ticks* ends, bool changed) {
    tried_[machine - first_] = changed ? cost(machine, jobs, ends) : kept_[machine - first_];
  }
  [[nodiscard]] Cost trial_cost() const {
    Cost total = 0;
    for (const Cost own : tried_) total += own;
    return total;
  }
  void keep() { kept_.swap(tried_); }

 private:
  template <class Use>
  auto with_chain(const Use& use) {
    if (linear_) return use(*linear_);
    return piecewise_ ? use(*piecewise_) : use(*general_);
  }

  const stage_rules& rules_;
  const model<Cost>& shared_;
  std::size_t first_;
  std::unique_ptr<work_meter> meter_ = std::make_unique<work_meter>();
  std::optional<linear_chain<Cost, breakpoint_heap>> linear_;  // One of these three is set.
  std::optional<piecewise_chain<Cost>> piecewise_;
  std::unique_ptr<any_chain<Cost>> general_;
  plain_vector<Cost> kept_;  // By machine.
  plain_vector<Cost> tried_;
  plain_vector<ticks> held_;
};

}  // namespace flowshop::detail
