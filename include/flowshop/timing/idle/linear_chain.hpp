#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include <flowshop/model/types.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/timing/idle/breakpoints.hpp>
#include <flowshop/timing/idle/link.hpp>

namespace flowshop::detail {

/// Idle insertion for linear costs (see link.hpp). The least cost of completing the last job by t
/// is `cost()` plus one falling term per breakpoint. Times are kept less the sum of the gaps, so
/// that a push moves no breakpoint but those that the job's tardiness pulls forward.
template <class Cost, template <class> class Queue>
class linear_chain {
 public:
  struct state {
    Cost cost = 0;
    ticks shift = 0;
    ticks low = 0;
    std::size_t length = 0;
    list_version version;
  };

  explicit linear_chain(std::span<const job_terms<Cost>> terms)
      : terms_(terms), points_(terms.size()), steps_(whole ? terms.size() : 0) {}

  void clear(direction way) {
    backward_ = way == direction::backward;
    points_.clear();
    now_ = {};
  }

  [[gnu::always_inline]] void push(const chain_link& next) {
    const job_terms<Cost>& terms = terms_[next.job];
    const Cost early = backward_ ? terms.late_weight : terms.early_weight;
    const Cost late = backward_ ? terms.early_weight : terms.late_weight;
    const ticks shift = now_.shift += next.gap;
    const ticks low = now_.low = next.low - shift;
    const ticks high = next.high - shift;
    const ticks target = (backward_ ? -terms.target : terms.target) - shift;
    const ticks aim = std::clamp(target, low, high);
    now_.cost += target < aim ? late * static_cast<Cost>(aim - target)
                              : early * static_cast<Cost>(target - aim);
    const Cost slope = pull(aim, late) + early;
    if (aim > low && slope > 0) points_.push({aim, slope});
    if constexpr (whole) {
      steps_[now_.length++] = {points_.empty() ? low : std::max(low, points_.top().at), shift};
    }
  }

  [[nodiscard]] Cost cost() const { return now_.cost; }
  [[nodiscard]] Cost bound() const { return cost(); }
  /// What the job's lateness costs.
  [[nodiscard]] Cost late(job_id job, ticks completion) const {
    const job_terms<Cost>& terms = terms_[job];
    return terms.late_weight * static_cast<Cost>(std::max<ticks>(completion - terms.target, 0));
  }

  void completions(std::span<ticks> out) const {
    ticks latest = infinite_cost<ticks>;
    for (std::size_t i = now_.length; i-- > 0;) {
      latest = std::min(latest, steps_[i].preferred);
      out[i] = latest + steps_[i].shift;
    }
  }

  [[nodiscard]] state mark() const {
    state here = now_;
    here.version = points_.version();
    return here;
  }
  void rewind(const state& earlier) {
    points_.revert(earlier.version);
    now_ = earlier;
  }
  void save() { saved_ = mark(); }
  void restore() { rewind(saved_); }

  /// The optimum of this chain followed, after `gap`, by the backward chain `rest`. Where the two
  /// overlap, the side with the gentler slope gives way. O(breakpoints in the overlap).
  [[nodiscard]] Cost joined(const linear_chain& rest, ticks gap) const {
    const std::span<const breakpoint<Cost>> ours = points_.rising();
    const std::span<const breakpoint<Cost>> theirs = rest.points_.rising();
    const ticks offset = now_.shift + rest.now_.shift + gap;
    Cost total = now_.cost + rest.now_.cost;
    std::size_t left = ours.size();
    breakpoint<Cost> mine;
    for (std::size_t i = theirs.size(); i-- > 0;) {
      Cost slope = theirs[i].slope;
      while (slope > 0) {
        if (!(mine.slope > 0) && left > 0) mine = ours[--left];
        const bool pinned = !(mine.slope > 0) || mine.at <= now_.low;
        const ticks overlap = (pinned ? now_.low : mine.at) + theirs[i].at + offset;
        if (overlap <= 0) return total;
        const Cost gentler = pinned ? slope : std::min(slope, mine.slope);
        total += gentler * static_cast<Cost>(overlap);
        slope -= gentler;
        if (!pinned) mine.slope -= gentler;
      }
    }
    return total;
  }

 private:
  // Only a heap times whole sequences, and so only a heap is asked for completions.
  static constexpr bool whole = std::is_same_v<Queue<Cost>, breakpoint_heap<Cost>>;

  struct step {
    ticks preferred = 0;
    ticks shift = 0;
  };

  // Moves up to `strength` of the slope that lies after `aim` to it, and returns how much.
  Cost pull(ticks aim, Cost strength) {
    Cost left = strength;
    while (left > 0 && !points_.empty() && points_.top().at > aim) {
      const breakpoint<Cost> top = points_.top();
      const Cost moved = std::min(left, top.slope);
      now_.cost += moved * static_cast<Cost>(top.at - aim);
      left -= moved;
      if (moved < top.slope) {
        points_.set_top_slope(top.slope - moved);
      } else {
        points_.pop();
      }
    }
    return strength - left;
  }

  std::span<const job_terms<Cost>> terms_;
  Queue<Cost> points_;
  std::vector<step> steps_;
  state now_;
  state saved_;
  bool backward_ = false;
};

}  // namespace flowshop::detail
