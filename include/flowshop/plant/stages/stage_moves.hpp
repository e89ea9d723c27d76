#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/plant/plan_state.hpp>
#include <flowshop/plant/stages/stage_timer.hpp>
#include <flowshop/plant/stages/stage_tuning.hpp>
#include <flowshop/support/random.hpp>

namespace flowshop::detail {

/// A plan of a shop of stages, and random moves in it: of an operation or a block to a nearby place
/// in its stage, of a job at several stages at once, and into and out of the rejected jobs. It
/// allocates only when it is built.
template <class Cost>
class stage_moves {
 public:
  stage_moves(const stage_model<Cost>& model, const plan& start, random_source& random)
      : model_(model),
        rules_(*model.rules),
        stages_(rules_.stages.size()),
        random_(random),
        timer_(model),
        machines_(stages_ * rules_.jobs),
        is_saved_(rules_.machine_count()),
        optional_(std::ranges::min(model.fees) < infinite_cost<Cost>) {
    reserve_plan(plan_, rules_.machine_count(), rules_.jobs);
    reserve_plan(before_, rules_.machine_count(), rules_.jobs);
    saved_.reserve(rules_.machine_count());
    plan_ = start;
    for (std::size_t m = 0; m < plan_.lines.size(); ++m) note_machine(m);
    cost_ = timer_.load(plan_);
  }

  [[nodiscard]] const plan& current() const { return plan_; }
  [[nodiscard]] Cost cost() const { return cost_; }

  /// Makes a move and returns the cost after it, or nothing if the draw gave none. One of `keep`
  /// and `undo` has to follow a move.
  std::optional<Cost> propose() {
    const auto job = static_cast<job_id>(random_.below(rules_.jobs));
    first_stage_ = random_.below(stages_);
    pending_.reset();
    if (timer_.accepted[job] == 0) {
      accept(job);
    } else if (!rules_.visits(job, first_stage_) || !move(job)) {
      return std::nullopt;
    }
    timer_.begin(first_stage_);
    for (std::size_t k = first_stage_; k < stages_; ++k) {
      if (pending_ && rules_.visits(pending_->job, k)) fit_in(k);
      timer_.retime(plan_, k);
    }
    return trial_ = timer_.trial_cost(plan_);
  }

  void keep() {
    timer_.keep();
    cost_ = trial_;
    for (const std::size_t m : saved_) note_machine(m);
    forget();
  }

  void undo() {
    for (const std::size_t m : saved_) plan_.lines[m].swap(before_.lines[m]);
    for (const job_id job : std::span(toggled_, toggles_)) flip(job);
    forget();
  }

 private:
  using tuning = move_tuning;

  // A job whose operations are each put in when their stage is timed, the first not before `time`.
  struct wanderer {
    job_id job;
    ticks time;
  };

  bool move(job_id job) {
    const std::size_t k = first_stage_;
    const std::size_t of_operations = tuning::shifts + tuning::swaps + tuning::tails;
    const std::size_t of_jobs = tuning::job_shifts + tuning::job_swaps + tuning::reinsertions;
    std::size_t draw =
        random_.below(of_operations + of_jobs + (optional_ ? tuning::rejections : 0));
    const auto drawn = [&](std::size_t share) { return std::exchange(draw, draw - share) < share; };
    std::size_t reach = draw < of_operations ? tuning::operation_reach : tuning::job_reach;
    if (draw >= of_operations && random_.fraction() < tuning::far_chance) reach *= 4;
    reach = 1 + random_.below(reach);
    const std::size_t to = any_machine(k, job);
    const std::vector<job_id>& there = plan_.lines[to];
    std::size_t at = position_at(to, start(k, job)) + random_.below((2 * reach) + 1) - reach;
    if (at > there.size()) return false;
    if (rules_.group_of(to).has_setups() && random_.fraction() < tuning::family_chance) {
      at = nearest_relative(job, there, at);
    }
    if (drawn(tuning::shifts)) return shift(k, job, to, at);
    if (drawn(tuning::tails)) return exchange_tails(k, job, to, at);
    if (at == there.size() || there[at] == job) return draw >= of_jobs && reject(job);
    const job_id other = there[at];
    if (drawn(tuning::swaps)) return swap(k, job, other);
    std::size_t end = stages_;
    if (random_.fraction() < tuning::whole_route_chance) {
      first_stage_ = 0;
    } else if (random_.below(4) == 0) {
      first_stage_ = 0;
      end = k + 1;
    }
    if (drawn(tuning::job_shifts)) return shift_jobs(job, other, k, end);
    if (drawn(tuning::job_swaps)) return swap_jobs(job, other, k, end);
    if (!drawn(tuning::reinsertions)) return reject(job);
    std::size_t first = first_stage_;
    while (!rules_.visits(job, first)) ++first;
    pending_ = {job, start(first, other)};
    take_off(job);
    return true;
  }

  // The position of another job of its family near `at`, or else that.
  [[nodiscard]] std::size_t nearest_relative(job_id job, sequence_view jobs, std::size_t at) const {
    for (std::size_t away = 0; away <= tuning::job_reach; ++away) {
      for (const std::size_t i : {at - away, at + away}) {
        if (i < jobs.size() && jobs[i] != job && rules_.families[jobs[i]] == rules_.families[job])
          return i;
      }
    }
    return at;
  }

  bool shift(std::size_t k, job_id job, std::size_t to, std::size_t at) {
    const std::size_t from = machine_of(k, job);
    const std::size_t position = position_of(from, job);
    const std::vector<job_id>& own = plan_.lines[from];
    job_id block[tuning::longest_block];
    const std::size_t length =
        draw_block(from, job, block, [&](job_id each) { return rules_.group_of(to).takes(each); });
    if (from == to && (at == position || at + length > own.size())) return false;
    erase(from, position, length);
    insert(to, at, {block, length});
    return true;
  }

  bool swap(std::size_t k, job_id a, job_id b) {
    if (!rules_.visits(a, k) || !rules_.visits(b, k)) return false;
    const std::size_t one = machine_of(k, a);
    const std::size_t two = machine_of(k, b);
    if (!rules_.group_of(one).takes(b) || !rules_.group_of(two).takes(a)) return false;
    const std::size_t at_one = position_of(one, a);
    const std::size_t at_two = position_of(two, b);
    std::swap(edit(one, at_one)[at_one], edit(two, at_two)[at_two]);
    return true;
  }

  bool exchange_tails(std::size_t k, job_id job, std::size_t two, std::size_t at_two) {
    const std::size_t one = machine_of(k, job);
    if (one == two || &rules_.group_of(one) != &rules_.group_of(two)) return false;
    const std::size_t at_one = position_of(one, job);
    edit(one, at_one).resize(at_one);
    edit(two, at_two).resize(at_two);
    insert(one, at_one, sequence_view(before_.lines[two]).subspan(at_two));
    insert(two, at_two, sequence_view(before_.lines[one]).subspan(at_one));
    return true;
  }

  // At each stage up to `end`, the job and perhaps the next on its machine at stage `k` pass the
  // other.
  bool shift_jobs(job_id job, job_id other, std::size_t k, std::size_t end) {
    const bool later = start(k, other) > start(k, job);
    job_id block[tuning::longest_block];
    const std::size_t length =
        draw_block(machine_of(k, job), job, block, [&](job_id each) { return each != other; });
    if (later) std::reverse(block, block + length);
    for (std::size_t stage = first_stage_; stage < end; ++stage) {
      for (const job_id each : std::span(block, length)) put_beside(stage, each, other, later);
    }
    return true;
  }

  bool swap_jobs(job_id job, job_id other, std::size_t k, std::size_t end) {
    const bool later = start(k, other) > start(k, job);
    for (std::size_t stage = first_stage_; stage < end; ++stage) {
      if (swap(stage, job, other)) continue;
      put_beside(stage, job, other, later);
      put_beside(stage, other, job, !later);
    }
    return true;
  }

  // Fills `block` with the job and perhaps those that follow it on the machine, while each `fits`.
  // With set-ups, that is often the rest of its family's run. Returns how many.
  template <class Fits>
  std::size_t draw_block(std::size_t machine, job_id job, job_id* block, const Fits& fits) {
    block[0] = job;
    if (random_.fraction() >= tuning::block_chance) return 1;
    const std::vector<job_id>& own = plan_.lines[machine];
    const bool run = rules_.group_of(machine).has_setups();
    const std::size_t most = run ? tuning::longest_block : 2 + random_.below(2);
    std::size_t length = 1;
    for (std::size_t at = position_of(machine, job) + 1; length < most && at < own.size(); ++at) {
      if (!fits(own[at]) || (run && rules_.families[own[at]] != rules_.families[job])) break;
      block[length++] = own[at];
    }
    return length;
  }

  // On its own machine.
  void put_beside(std::size_t k, job_id job, job_id other, bool behind) {
    if (!rules_.visits(job, k)) return;
    const std::size_t m = machine_of(k, job);
    erase(m, position_of(m, job), 1);
    const bool shared = rules_.visits(other, k) && machine_of(k, other) == m;
    insert(m, shared ? position_of(m, other) + (behind ? 1 : 0) : position_at(m, start(k, other)),
           {&job, 1});
  }

  bool reject(job_id job) {
    if (model_.fees[job] == infinite_cost<Cost>) return false;
    first_stage_ = 0;
    take_off(job);
    toggle(job);
    return true;
  }

  // At about the time that it is due, or anywhere; and often in place of another job.
  void accept(job_id job) {
    const auto other = static_cast<job_id>(random_.below(rules_.jobs));
    const ticks due = model_.relaxed->target(job) - model_.relaxed->rules.length(job);
    ticks time = static_cast<ticks>(static_cast<double>(due) * (1 - (random_.fraction() / 2)));
    if (timer_.accepted[other] != 0 && random_.below(2) == 0) {
      time = start(rules_.first_stages[job], other);
      if (random_.below(4) != 0) reject(other);
    }
    first_stage_ = 0;
    toggle(job);
    pending_ = {job, time};
  }

  // Where the operation ends soonest, counting how far it pushes the next one.
  void fit_in(std::size_t k) {
    const job_id job = pending_->job;
    const std::size_t family = rules_.families[job];
    const ticks arrival = timer_.arrival(k, job);
    const ticks time = std::max(arrival, std::exchange(pending_->time, 0));
    double least = std::numeric_limits<double>::max();
    std::pair<std::size_t, std::size_t> best;
    for (std::size_t m = rules_.stages[k].machines.first; m < rules_.stages[k].machines.end; ++m) {
      const machine_group& group = rules_.group_of(m);
      if (!group.takes(job)) continue;
      const std::vector<job_id>& own = plan_.lines[m];
      const std::size_t first = position_at(m, time);
      for (std::size_t at = first; at < first + tuning::gaps && at <= own.size(); ++at) {
        ticks score = group.operation(timer_.state_before(group, own, at), job, family, arrival).to;
        if (at < own.size()) {
          const ticks ready = score + group.setup(family, rules_.families[own[at]]);
          score += std::max<ticks>(ready - timer_.end(k, own[at]) + group.times[own[at]], 0);
        }
        const double noisy = static_cast<double>(score) +
                             std::max(random_.fraction() * tuning::noise * rules_.mean_time, 0.0);
        if (noisy < least) best = {m, at};
        least = std::min(least, noisy);
      }
    }
    insert(best.first, best.second, {&job, 1});
  }

  void take_off(job_id job) {
    for (std::size_t k = first_stage_; k < stages_; ++k) {
      if (rules_.visits(job, k)) erase(machine_of(k, job), position_of(machine_of(k, job), job), 1);
    }
  }

  [[nodiscard]] std::size_t machine_of(std::size_t k, job_id job) const {
    return machines_[(k * rules_.jobs) + job];
  }
  [[nodiscard]] std::size_t position_of(std::size_t machine, job_id job) const {
    const std::vector<job_id>& own = plan_.lines[machine];
    return static_cast<std::size_t>(std::find(own.begin(), own.end(), job) - own.begin());
  }
  // Breaks aside.
  [[nodiscard]] ticks start(std::size_t k, job_id job) const {
    if (!rules_.visits(job, k)) return timer_.end(k, job);
    return timer_.end(k, job) - rules_.group_of(machine_of(k, job)).times[job];
  }
  // Of the first operation that starts then or later.
  [[nodiscard]] std::size_t position_at(std::size_t machine, ticks time) const {
    const machine_group& group = rules_.group_of(machine);
    const std::vector<job_id>& own = plan_.lines[machine];
    const std::size_t at = timer_.count_before(own, group.stage, time + 1);
    return at < own.size() && timer_.end(group.stage, own[at]) - group.times[own[at]] < time
               ? at + 1
               : at;
  }
  std::size_t any_machine(std::size_t k, job_id job) {
    const index_range all = rules_.stages[k].machines;
    while (true) {
      const std::size_t m = all.first + random_.below(all.size());
      if (rules_.group_of(m).takes(job)) return m;
    }
  }

  std::vector<job_id>& edit(std::size_t machine, std::size_t position) {
    if (std::exchange(is_saved_[machine], 1) == 0) {
      saved_.push_back(machine);
      before_.lines[machine] = plan_.lines[machine];
    }
    timer_.edited(machine, position);
    return plan_.lines[machine];
  }
  void erase(std::size_t machine, std::size_t position, std::size_t length) {
    std::vector<job_id>& own = edit(machine, position);
    const auto first = own.begin() + static_cast<std::ptrdiff_t>(position);
    own.erase(first, first + static_cast<std::ptrdiff_t>(length));
  }
  void insert(std::size_t machine, std::size_t position, sequence_view block) {
    std::vector<job_id>& own = edit(machine, position);
    own.insert(own.begin() + static_cast<std::ptrdiff_t>(position), block.begin(), block.end());
  }

  void toggle(job_id job) { flip(toggled_[toggles_++] = job); }
  void flip(job_id job) {
    timer_.accepted[job] ^= 1U;
    if (timer_.accepted[job] == 0) return plan_.rejected.push_back(job);
    std::erase(plan_.rejected, job);
  }

  void note_machine(std::size_t machine) {
    std::uint32_t* row = &machines_[rules_.group_of(machine).stage * rules_.jobs];
    for (const job_id job : plan_.lines[machine]) row[job] = static_cast<std::uint32_t>(machine);
  }
  void forget() {
    for (const std::size_t m : saved_) is_saved_[m] = 0;
    saved_.clear();
    toggles_ = 0;
  }

  const stage_model<Cost>& model_;
  const stage_rules& rules_;
  std::size_t stages_;
  random_source& random_;
  stage_timer<Cost> timer_;
  plan plan_;
  Cost cost_ = 0;
  plain_vector<std::uint32_t> machines_;  // By stage, then job, before the move.
  // Of the move: the machines' sequences before it, and the jobs that it rejects or accepts.
  plan before_;
  plain_vector<std::uint32_t> is_saved_;
  plain_vector<std::size_t> saved_;
  job_id toggled_[2]{};
  std::size_t toggles_ = 0;
  std::size_t first_stage_ = 0;
  std::optional<wanderer> pending_;
  Cost trial_ = 0;
  bool optional_;
};

}  // namespace flowshop::detail
