#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/moves.hpp>
#include <flowshop/timing/idle/link.hpp>

namespace flowshop::detail {

/// Neighbourhoods under idle insertion. Bounds rule out most moves, and `Chain` times the rest,
/// each from the prefix that it shares with the base and only while it can still win.
///
/// `Scan` is a `lane_scan` of tardiness alone. It gives one bound and the earliest completions. A
/// backward chain gives another: what each suffix of the base costs on its own. Linear chains can
/// also be joined, which for rigid jobs or one machine is no bound but the cost, in O(n) a scan.
template <class Objective, class Chain>
class idle_scan {
  using cost_type = typename Objective::cost_type;
  using filter_type = move_filter<cost_type>;
  static constexpr bool joins = requires(const Chain& chain) { chain.joined(chain, ticks{}); };

 public:
  template <class... Args>
  explicit idle_scan(const model<Objective>& shared, const Args&... chain_arguments)
      : model_(&shared),
        ahead_(chain_arguments...),
        behind_(chain_arguments...),
        links_(shared.rules.shop().job_count() + 1),
        suffixes_(links_.size()),
        bounds_(links_.size()) {
    if constexpr (joins) marks_.resize(links_.size());
    exact_ = shared.rules.waits() == waiting::never || shared.rules.shop().machine_count() == 1;
  }

  /// The forward chain, for other uses between scans.
  Chain& chain() { return ahead_; }

  template <class Scan, class Visit>
  void insertions(Scan& scan, sequence_view block, filter_type& filter, const Visit& visit) {
    const sequence_view base = scan.base();
    filter_type narrowed{with_margin(filter.below), filter.first, filter.last};
    narrowed.last = std::min(filter.last, base.size());
    link_up(base, scan.ends());
    if constexpr (joins) {
      join_all(base, block, {filter.below, narrowed.first, narrowed.last});
      if (exact_) {
        for (std::size_t at = narrowed.first; at <= narrowed.last; ++at) {
          if (bounds_[at] < filter.below) visit(at, bounds_[at], 0);
        }
        return;
      }
      const auto open = [&](std::size_t at) { return !exceeds(bounds_[at], filter.below); };
      while (narrowed.first < narrowed.last && !open(narrowed.first)) ++narrowed.first;
      while (narrowed.first < narrowed.last && !open(narrowed.last)) --narrowed.last;
    } else {
      cost_suffixes(base, narrowed.first);
    }
    start_over();
    scan.insertions(block, narrowed, [&](std::size_t at, cost_type late, std::size_t lane) {
      if (exceeds(bounds_[at], filter.below)) return;
      const std::size_t after = at + block.size();
      const auto job_at = [&](std::size_t i) {
        return i < after ? block[i - at] : base[i - block.size()];
      };
      const auto suffix_at = [&](std::size_t i) {
        return suffixes_[std::max(i, after) - block.size()];
      };
      const trial move{at, base.size() + block.size(), lane, late - scan.cost_of(at)};
      const cost_type cost = time(scan, move, job_at, suffix_at, filter.below);
      if (cost < filter.below) visit(at, cost, lane);
      narrowed.below = with_margin(filter.below);
    });
  }

  template <class Scan, class Visit>
  void swaps(Scan& scan, std::size_t position, filter_type& filter, const Visit& visit) {
    const sequence_view base = scan.base();
    filter_type narrowed{with_margin(filter.below), filter.first, filter.last};
    link_up(base, scan.ends());
    start_over();
    scan.swaps(position, narrowed, [&](std::size_t at, cost_type late, std::size_t lane) {
      const auto job_at = [&](std::size_t i) {
        if (i == at) return base[position];
        return i == position ? base[at] : base[i];
      };
      const std::size_t from = std::min(at, position);
      const trial move{from, base.size(), lane, late - scan.cost_of(from)};
      const cost_type cost =
          time(scan, move, job_at, [](std::size_t) { return cost_type{0}; }, filter.below);
      if (cost < filter.below) visit(at, cost, lane);
      narrowed.below = with_margin(filter.below);
    });
  }

 private:
  // A neighbour that differs from the base at `from`, and whose jobs from there on have `late` of
  // tardiness at the least.
  struct trial {
    std::size_t from;
    std::size_t size;
    std::size_t lane;
    cost_type late;
  };

  // Bounds are summed in another order than costs, so in doubles they may round above them.
  static cost_type with_margin(cost_type limit) {
    if constexpr (std::is_integral_v<cost_type>) {
      return limit;
    } else {
      return limit * (1 + 1e-9);
    }
  }
  static bool exceeds(cost_type bound, cost_type limit) { return bound >= with_margin(limit); }

  void link_up(sequence_view base, std::span<const ticks> ends) {
    for (std::size_t i = 0; i < base.size(); ++i) {
      links_[i + 1] = model_->follow(links_[i], i, base[i], ends[i]);
    }
  }

  void start_over() {
    ahead_.clear(direction::forward);
    length_ = 0;
  }
  void extend_to(std::size_t length) {
    for (; length_ < length; ++length_) ahead_.push(links_[length_ + 1]);
  }

  void cost_suffixes(sequence_view base, std::size_t first) {
    behind_.clear(direction::backward);
    suffixes_[base.size()] = 0;
    ticks gap = 0;
    for (std::size_t i = base.size(); i-- > first;) {
      chain_link mirrored = links_[i + 1].mirrored(gap);
      // A block may push the suffix later than the base ever goes, so a join needs it unbounded.
      if constexpr (joins) mirrored.low = -model_->horizon - 1;
      behind_.push(mirrored);
      gap = links_[i + 1].gap;
      suffixes_[i] = behind_.bound();
      if constexpr (joins) marks_[i] = behind_.mark();
    }
  }

  // Prefix, block and suffix, where the suffix keeps the base's earliest completions.
  void join_all(sequence_view base, sequence_view block, const filter_type& range) {
    cost_suffixes(base, range.first);
    start_over();
    for (std::size_t at = range.first; at <= range.last; ++at) {
      extend_to(at);
      ahead_.save();
      chain_link last = links_[at];
      for (std::size_t i = 0; i < block.size(); ++i) {
        last = model_->follow(last, at + i, block[i], model_->rules.earliest(block[i]));
        ahead_.push(last);
      }
      bounds_[at] = ahead_.cost();
      if (at < base.size()) {
        bounds_[at] += suffixes_[at];
        if (!exceeds(bounds_[at], range.below)) {
          behind_.rewind(marks_[at]);
          bounds_[at] = ahead_.joined(behind_, model_->gaps(last.job, base[at]));
        }
      }
      ahead_.restore();
    }
  }

  // The neighbour's cost, or `infinite_cost` once it is known to reach `below`.
  template <class Scan, class JobAt, class SuffixAt>
  cost_type time(const Scan& scan, trial move, const JobAt& job_at, const SuffixAt& suffix_at,
                 cost_type below) {
    extend_to(move.from);
    ahead_.save();
    chain_link last = links_[move.from];
    std::size_t i = move.from;
    for (; i < move.size && !exceeds(ahead_.bound() + std::max(move.late, suffix_at(i)), below);
         ++i) {
      last = model_->follow(last, i, job_at(i), scan.earliest(i, move.lane));
      ahead_.push(last);
      move.late -= model_->costs.late(last.job, last.low);
    }
    const cost_type cost = i == move.size ? ahead_.cost() : infinite_cost<cost_type>;
    ahead_.restore();
    return cost;
  }

  static auto mark_sample(const Chain& chain) {
    if constexpr (joins) {
      return chain.mark();
    } else {
      return 0;
    }
  }

  const model<Objective>* model_;
  Chain ahead_;
  Chain behind_;
  std::vector<chain_link> links_;  // Entry i + 1 is the base's job i; entry 0 stays a default link.
  std::vector<cost_type> suffixes_;
  std::vector<cost_type> bounds_;
  std::vector<decltype(mark_sample(std::declval<const Chain&>()))> marks_;
  std::size_t length_ = 0;  // How many of the base's jobs `ahead_` holds.
  bool exact_ = false;
};

}  // namespace flowshop::detail
