#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include <flowshop/plant/plan_problem.hpp>
#include <flowshop/plant/plan_round.hpp>
#include <flowshop/plant/plan_score.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/improve/active_jobs.hpp>
#include <flowshop/search/improve/tuning.hpp>

namespace flowshop::detail {

/// A random position below `size`, at most `spread` from `centre` if there is one.
inline std::size_t draw_near(random_source& random, std::size_t centre, std::size_t spread,
                             std::size_t size) {
  const std::size_t first = std::min(centre - std::min(centre, spread), size - 1);
  return first + random.below(std::min(centre + spread + 1, size) - first);
}

/// Local search on a plan: a job goes to its best place on any line, is rejected or accepted,
/// trades places with one on another line, or moves in a block. On another line it looks only at
/// the positions of about the same time. It allocates only when it is built.
template <class Cost>
class plan_descent {
 public:
  /// No scan covers more than `positions`.
  plan_descent(search_context<Cost, plan>& context, plan_round<Cost>& state,
               plan_score<Cost>& score, std::size_t positions)
      : context_(context),
        random_(context.random()),
        state_(state),
        model_(state.model()),
        score_(score),
        lines_(state.line_count()),
        linear_(model_.lines[0].own != nullptr && is_like_makespan(*model_.lines[0].own)),
        far_(std::min(tuning::far_reach, (positions + 1) / 2)),
        near_(linear_ ? far_ : std::min(tuning::reach, far_)),
        active_(model_.shop().job_count()),
        shares_(model_.shop().job_count()) {}

  /// Activates the job at that position of a line, and the one before it.
  void activate(std::size_t line, std::size_t position) {
    active_.add_joint(state_.jobs(line), position);
  }

  /// About when a rejected job would best complete.
  ticks wanted_time(job_id job) {
    if (model_.traits().dated) return state_.timer(0).target(job);
    const std::span<const ticks> ends = state_.completions(random_.below(lines_));
    return ends.empty() ? 0 : ends[random_.below(ends.size())];
  }

  /// Puts a job that is in no list where it does best near that time. False if it fits nowhere.
  bool place(job_id job, ticks time) {
    const spot best = find({&job, 1}, time, infinite_cost<double>, state_.nowhere);
    if (best.place != state_.nowhere) put({&job, 1}, best);
    return best.place != state_.nowhere;
  }

  /// Improves the plan until no job is active, or the search must stop.
  void run() {
    while (!active_.empty() && !context_.should_stop()) improve(active_.draw(random_));
  }
  void give_up() {
    while (!active_.empty()) active_.draw(random_);
  }

 private:
  using tuning = plan_tuning;

  // The best place so far, and the score that a better one must be below.
  struct spot {
    double score = 0;
    std::size_t place = plan_state<Cost>::nowhere;
    line_insertion<Cost> there{};  // NOLINT(readability-redundant-member-init)
  };

  // A job or block that has been taken out, to look for a score below that of before.
  struct lifted {
    std::size_t place;
    std::size_t position;
    ticks time;
    double below;
  };

  void improve(job_id job) {
    const std::size_t place = state_.place_of(job);
    lifted from{place, state_.position_of(job), 0, score_() * (1 - least_gain)};
    if (place == state_.rejected) {
      from.time = wanted_time(job);
    } else if (!linear_ || state_.jobs(place).size() > near_ / 2) {
      from.time = state_.completions(place)[from.position];
    }
    if (move(from, 1) || place == state_.rejected) return;
    const std::size_t room =
        std::min(state_.jobs(place).size() - from.position, tuning::longest_block);
    if (room > 1 && random_.fraction() < tuning::block_chance)
      move(from, 2 + random_.below(room - 1));
  }

  bool move(const lifted& from, std::size_t length) {
    job_id copy[tuning::longest_block];
    const sequence_view block(copy, length);
    std::copy_n(&state_.jobs(from.place)[from.position], length, copy);
    const bool accepted = from.place != state_.rejected;
    state_.save(from.place);
    const line_outcome<Cost> before = accepted ? state_.outcome(from.place) : line_outcome<Cost>{};
    state_.erase(from.place, from.position, length);
    const spot best = find(block, from.time, from.below, from.place);
    if (accepted && length == 1) note_share(block[0], before, from.place);
    if (best.place != state_.nowhere) {
      if (accepted) activate(from.place, from.position);
      put(block, best);
      return true;
    }
    if (accepted && length == 1 && lines_ > 1 &&
        (trade(block[0], from) ||
         (random_.fraction() < tuning::second_exchange_chance && trade(block[0], from)))) {
      return true;
    }
    state_.insert(block, from.place, from.position);
    if (accepted) state_.remember(from.place, before);
    return false;
  }

  // A line's cost as one number, to compare jobs by.
  [[nodiscard]] double burden(const line_outcome<Cost>& line) const {
    return static_cast<double>(model_.total(line, 0));
  }
  void note_share(job_id job, const line_outcome<Cost>& with_it, std::size_t line) {
    shares_[job] = burden(with_it) - burden(state_.outcome(line));
  }

  // Of a few jobs on other lines, the one that fits into the gap best for what its own line would
  // save. Trying one takes a scan; taking it off its line would take the heads and tails anew.
  std::optional<std::pair<job_id, line_insertion<Cost>>> find_partner(const lifted& from) {
    std::optional<std::pair<job_id, line_insertion<Cost>>> best;
    double least = infinite_cost<double>;
    const std::size_t own_size = state_.jobs(from.place).size() + 1;
    for (std::size_t left = linear_ ? tuning::partners_for_makespan : tuning::partners;
         left-- > 0;) {
      const std::size_t line = (from.place + 1 + random_.below(lines_ - 1)) % lines_;
      const std::size_t size = state_.jobs(line).size();
      if (size == 0) continue;
      const std::size_t centre =
          linear_ ? from.position * size / own_size : state_.position_at(line, from.time);
      const job_id job = state_.jobs(line)[draw_near(random_, centre, tuning::partner_reach, size)];
      move_filter<Cost> filter = around(from.position, near_);
      if (const double limit = least + shares_[job];
          limit < static_cast<double>(cost_limit<Cost>)) {
        filter.below = static_cast<Cost>(std::max(limit, 0.0));
      }
      const auto found = state_.scan(from.place, {&job, 1}, filter);
      if (!found || burden(found->outcome) - shares_[job] >= least) continue;
      least = burden(found->outcome) - shares_[job];
      best = {job, *found};
    }
    return best;
  }

  // The job and a partner each go to their best place on the other's line.
  bool trade(job_id job, const lifted& from) {
    const auto chosen = find_partner(from);
    if (!chosen) return false;
    const job_id partner = chosen->first;
    const std::size_t line = state_.place_of(partner);
    const std::size_t position = state_.position_of(partner);
    state_.save(line);
    const line_outcome<Cost> with_partner = state_.outcome(line);
    const line_outcome<Cost> with_neither = state_.outcome(from.place);
    state_.erase(line, position);
    note_share(partner, with_partner, line);
    const line_insertion<Cost>& there = chosen->second;
    state_.insert({&partner, 1}, from.place, there.position);
    state_.remember(from.place, there.outcome);
    spot best{from.below};
    try_line({&job, 1}, line, from.time, near_, score_(), best);
    if (best.place == state_.nowhere) {
      state_.erase(from.place, there.position);
      state_.remember(from.place, with_neither);
      state_.insert({&partner, 1}, line, position);
      state_.remember(line, with_partner);
      return false;
    }
    activate(line, position);
    for (const std::size_t joint : {from.position, there.position, there.position + 1}) {
      activate(from.place, joint);
    }
    put({&job, 1}, best);
    return true;
  }

  static move_filter<Cost> around(std::size_t position, std::size_t reach) {
    return {.first = position - std::min(position, reach), .last = position + reach - 1};
  }

  // `home` is tried first, since it is likely to set a tight limit.
  spot find(sequence_view block, ticks time, double below, std::size_t home) {
    spot best{below};
    const double now = score_();
    if (block.size() == 1 && state_.may_reject(block[0])) {
      if (const double score = score_(model_.fees[block[0]]); score < below) {
        best = {score, state_.rejected, {state_.jobs(state_.rejected).size(), {}}};
      }
    }
    const std::size_t reach = random_.fraction() < tuning::far_chance ? far_ : near_;
    if (home < lines_) try_line(block, home, time, reach, now, best);
    const std::size_t first = random_.below(lines_);
    for (std::size_t i = 0, tried = 0; i < lines_ && tried < tuning::most_scanned_lines; ++i) {
      const std::size_t line = (first + i) % lines_;
      if (line == home || !model_.rules.may_run(block[0], line)) continue;
      try_line(block, line, time, reach, now, best);
      tried += best.score < infinite_cost<double> ? 1 : 0;
    }
    return best;
  }

  void try_line(sequence_view block, std::size_t line, ticks time, std::size_t reach, double now,
                spot& best) {
    move_filter<Cost> filter;
    if (state_.jobs(line).size() > reach) filter = around(state_.position_at(line, time), reach);
    if (best.score < infinite_cost<double>) filter.below = score_.limit(line, best.score - now);
    if (!(filter.below > 0)) return;
    const auto found = state_.scan(line, block, filter);
    if (!found) return;
    if (const double score = score_.with(line, found->outcome); score < best.score) {
      best = {score, line, *found};
    }
  }

  void put(sequence_view block, const spot& where) {
    state_.save(where.place);
    state_.insert(block, where.place, where.there.position);
    if (where.place == state_.rejected) return;
    state_.remember(where.place, where.there.outcome);
    activate(where.place, where.there.position);
    activate(where.place, where.there.position + block.size());
  }

  search_context<Cost, plan>& context_;
  random_source& random_;
  plan_round<Cost>& state_;
  const plan_model<Cost>& model_;
  plan_score<Cost>& score_;
  std::size_t lines_;
  bool linear_;  // A scan takes linear time.
  std::size_t far_;
  std::size_t near_;
  active_jobs active_;
  plain_vector<double> shares_;  // By job: what its line saved when it was last taken out.
};

}  // namespace flowshop::detail
