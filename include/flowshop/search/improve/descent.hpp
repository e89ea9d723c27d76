#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/model/sequence.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/improve/active_jobs.hpp>
#include <flowshop/search/improve/batches.hpp>
#include <flowshop/search/improve/chain_moves.hpp>
#include <flowshop/search/improve/tuning.hpp>

namespace flowshop::detail {

/// Local search by moves of a job, swaps and moves of a block. It looks only at `active_jobs`.
/// With families, a block may be a run of jobs of one family, or one end of such a run.
template <class Cost>
class descent {
 public:
  /// A scan covers `near` positions to each side, and now and then `far`.
  descent(search_context<Cost>& context, std::size_t near, std::size_t far)
      : context_(&context),
        active_(context.evaluator().shop().job_count()),
        batches_(context.evaluator().line()),
        estimates_(model_of(context.evaluator())),
        trial_(context.evaluator().shop().job_count()),
        near_(near),
        far_(far) {}

  /// Activates the job at `position` and its neighbours.
  void activate(sequence_view jobs, std::size_t position) {
    active_.add_joint(jobs, position);
    active_.add_joint(jobs, position + 1);
  }

  /// Improves `jobs`, which cost `cost`, until none is active or the search must stop. Returns
  /// how many jobs it has looked at.
  std::size_t run(std::vector<job_id>& jobs, Cost& cost) {
    random_source& random = context_->random();
    const bool idle = context_->evaluator().traits().idle;
    read_ = false;
    std::size_t visits = 0;
    for (; !active_.empty() && !context_->should_stop(); ++visits) {
      const job_id job = active_.draw(random);
      const auto at =
          static_cast<std::size_t>(std::find(jobs.begin(), jobs.end(), job) - jobs.begin());
      if (idle && (improve_by_estimate(jobs, cost, at) || !worth_a_scan())) continue;
      improve(jobs, cost, at);
    }
    return visits;
  }

 private:
  using tuning = descent_tuning;

  // How often a kind of move has lately paid when it was tried.
  struct record {
    float rate = tuning::first_rate;
    void note(bool paid) { rate += ((paid ? 1.0F : 0.0F) - rate) / tuning::remembered_tries; }
  };

  // A kind is tried as often as it pays, compared with the moves of a single job, but is never
  // given up.
  bool worth_trying(const record& kind) {
    return context_->random().fraction() * single_.rate <
           kind.rate + (tuning::least_chance * single_.rate);
  }

  // A scan takes many times as long as the estimates, and finds what they have missed.
  bool worth_a_scan() {
    return context_->random().fraction() * estimated_.rate <
           (tuning::scan_worth * single_.rate) + (tuning::least_scan_chance * estimated_.rate);
  }

  // A move of the job, a swap, a move of a block that holds it, or an exchange of that block.
  bool improve_by_estimate(std::vector<job_id>& jobs, Cost& cost, std::size_t from) {
    random_source& random = context_->random();
    if (!std::exchange(read_, true)) estimates_.read(jobs, context_->evaluator().completions(jobs));
    const auto block = [&](std::size_t length, std::size_t other) {
      const std::size_t first = from - std::min(from, random.below(2) * (length - 1));
      return first + length <= jobs.size() && exchange(jobs, cost, first, length, other);
    };
    bool paid = block(1, 0) || block(1, 1) ||
                block(2 + random.below(1 + random.below(tuning::longest_block - 1)), 0);
    if (!paid) {
      const std::size_t length = 2 + random.below(tuning::longest_exchanged - 1);
      paid = block(length, 1 + random.below(tuning::longest_exchanged));
    }
    estimated_.note(paid);
    return paid;
  }

  bool exchange(std::vector<job_id>& jobs, Cost& cost, std::size_t position, std::size_t length,
                std::size_t other) {
    const std::optional<block_exchange> move =
        estimates_.best(position, length, other, tuning::estimate_reach);
    if (!move) return false;
    trial_ = jobs;
    move->apply(jobs, trial_.data());
    const Cost found = context_->evaluator().cost(trial_);
    if (found >= just_below(cost)) return false;
    std::swap(jobs, trial_);
    cost = found;
    read_ = false;
    const std::size_t middle = move->first + (move->end - move->second);
    for (const std::size_t joint :
         {move->first, middle, middle + (move->second - move->middle), move->end}) {
      active_.add_joint(jobs, joint);
    }
    return true;
  }

  // Two orders of summing doubles must not pass for a gain.
  static Cost just_below(Cost cost) {
    if constexpr (!std::is_integral_v<Cost>) cost *= 1 - least_gain;
    return cost;
  }

  void improve(std::vector<job_id>& jobs, Cost& cost, std::size_t from) {
    any_evaluator<Cost>& model = context_->evaluator();
    random_source& random = context_->random();
    const bool far = far_ > near_ && worth_trying(far_record_);
    const std::size_t radius = far ? far_ : near_;
    move_filter<Cost> filter{just_below(cost), from - std::min(from, radius), from + radius};

    std::size_t length = 1;
    std::optional<placement<Cost>> move = model.best_move(jobs, from, length, filter);
    single_.note(move.has_value());
    if (far)
      far_record_.note(move &&
                       std::max(from, move->position) - std::min(from, move->position) > near_);
    // With idle time, a scan of swaps has weaker bounds and costs several times as much.
    if (!move && worth_trying(swaps_) &&
        (!model.traits().idle || random.below(tuning::idle_scans_per_swap_scan) == 0) &&
        !context_->should_stop()) {
      move = model.best_swap(jobs, from, filter);
      swaps_.note(move.has_value());
      if (move) length = 0;
    }
    if (!move && from + 2 <= jobs.size() && worth_trying(blocks_) && !context_->should_stop()) {
      length = 2 + random.below(1 + random.below(std::min(tuning::longest_block - 1,
                                                          jobs.size() - from - 1)));
      move = model.best_move(jobs, from, length, filter);
      blocks_.note(move.has_value());
    }
    if (!move && batches_.matter() && worth_trying(batch_record_) && !context_->should_stop()) {
      const segment block = draw_from_batch(jobs, from);
      from = block.position;
      length = block.length;
      if (length == 1) return;
      const std::size_t reach = std::min(far_, 2 * near_);
      move = model.best_move(jobs, from, length,
                             {filter.below, from - std::min(from, reach), from + reach});
      batch_record_.note(move.has_value());
    }
    if (!move) return;
    if (length == 0) {
      std::swap(jobs[from], jobs[move->position]);
    } else {
      move_block(jobs, from, length, move->position);
    }
    cost = move->cost;
    read_ = false;
    activate(jobs, from);
    activate(jobs, move->position);
    if (length > 1) activate(jobs, std::max(from, move->position) + length - 1);
  }

  // The batch at `position`, or its part up to there or from there on.
  segment draw_from_batch(sequence_view jobs, std::size_t position) {
    const segment whole = batches_.around(jobs, position, near_);
    const std::size_t kind = context_->random().below(4);
    if (kind == 0) return {whole.position, position + 1 - whole.position};
    return kind == 1 ? segment{position, whole.position + whole.length - position} : whole;
  }

  search_context<Cost>* context_;
  active_jobs active_;
  batches batches_;
  chain_moves<Cost> estimates_;
  bool read_ = false;  // Whether those have read the sequence as it stands.
  std::vector<job_id> trial_;
  std::size_t near_;
  std::size_t far_;
  record estimated_;
  record single_;
  record swaps_;
  record blocks_;
  record batch_record_;
  record far_record_;
};

}  // namespace flowshop::detail
