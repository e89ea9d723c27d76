#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/scans/base_sequence.hpp>
#include <flowshop/evaluate/scans/scan.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The scan of `sum_of` and `worst_of`: each part's own, one after the other. A position is dropped
/// once the parts so far, with the least that the others can cost, reach the filter's limit. The
/// next part scans only from the first position that is left to the last.
template <class Cost>
class composite_scan final : public scan<Cost> {
 public:
  composite_scan(const model<Cost>& shared, work_meter& meter)
      : whole_(*shared.whole),
        count_(whole_.parts.size()),
        base_(shared.rules.shop().job_count()),
        based_(count_),
        floors_(count_ + 1),
        totals_(shared.rules.shop().job_count() + 1),
        own_(shared.rules.shop().job_count() + 1) {
    for (const auto& part : whole_.parts) scans_.push_back(part->make_scan(meter));
  }

  void rebase(sequence_view sequence) override {
    base_.assign(sequence);
    std::fill_n(based_.data(), count_, false);
  }

  Cost cost() override {
    Cost total = 0;
    for (std::size_t i = 0; i < count_; ++i) total = whole_.with_part(total, i, part(i).cost());
    return total;
  }

  std::span<const ticks> completions() override { return part(0).completions(); }

  void insertions(sequence_view block, move_sink<Cost>& sink) override {
    if (sink.all != nullptr && sink.filter.below == dropped) return all_insertions(block, sink);
    // Where insertion never helps, a part costs no less than it does without the block.
    for (std::size_t i = count_; i-- > 1;) {
      const bool rises =
          whole_.parts[i]->traits.has(capability::regular | capability::insertion_never_helps);
      floors_[i] = whole_.with_part(floors_[i + 1], i, rises ? part(i).cost() : 0);
    }
    combine_parts(sink, base_.size() + 1, sink.left_out, true,
                  [&](scan<Cost>& one, move_sink<Cost>& own) { one.insertions(block, own); });
  }

  void swaps(std::size_t position, move_sink<Cost>& sink) override {
    combine_parts(sink, base_.size(), position, false,
                  [&](scan<Cost>& one, move_sink<Cost>& own) { one.swaps(position, own); });
  }

 private:
  static constexpr double rounding = 1e-9;
  static constexpr Cost dropped = infinite_cost<Cost>;

  scan<Cost>& part(std::size_t i) {
    if (!based_[i]) scans_[i]->rebase(base_.jobs());
    based_[i] = true;
    return *scans_[i];
  }

  void all_insertions(sequence_view block, const move_sink<Cost>& sink) {
    const std::size_t first = sink.filter.first;
    const std::size_t last = std::min(sink.filter.last, base_.size());
    std::fill(sink.all + first, sink.all + last + 1, 0);
    for (std::size_t i = 0; i < count_; ++i) {
      move_sink<Cost> own{.filter = sink.filter, .all = own_.data()};
      part(i).insertions(block, own);
      whole_.add_part(i, {&own_[first], last + 1 - first}, sink.all + first);
    }
  }

  // Doubles are added in another order here than in a total.
  [[nodiscard]] Cost with_floor(Cost total, Cost floor) const {
    if constexpr (std::is_floating_point_v<Cost>) floor *= 1 - rounding;
    return whole_.how == combine::sum ? total + floor : std::max(total, floor);
  }

  void combine_parts(move_sink<Cost>& sink, std::size_t positions, std::size_t left_out,
                     bool has_floors, callback<void(scan<Cost>&, move_sink<Cost>&)> run) {
    const Cost below = sink.filter.below;
    std::size_t first = sink.filter.first;
    std::size_t end = std::min(sink.filter.last, positions - 1) + 1;
    for (std::size_t at = first; at < end; ++at) {
      const bool barred = sink.barred != nullptr && sink.barred[at] != 0;
      totals_[at] = at == left_out || barred ? dropped : 0;
    }
    Cost least = 0;
    for (std::size_t i = 0;; ++i) {
      while (first < end && totals_[first] == dropped) ++first;
      while (first < end && totals_[end - 1] == dropped) --end;
      if (first >= end || i == count_) break;
      const Cost floor = has_floors ? floors_[i + 1] : 0;
      move_sink<Cost> own{
          .filter = {whole_.part_limit(with_floor(least, floor), i, below), first, end - 1},
          .all = own_.data(),
          .left_out = left_out};
      std::fill(&own_[first], &own_[end], dropped);
      run(part(i), own);
      least = dropped;
      for (std::size_t at = first; at < end; ++at) {
        Cost& total = totals_[at];
        if (total == dropped) continue;
        total = own_[at] == dropped ? dropped : whole_.with_part(total, i, own_[at]);
        if (total != dropped && with_floor(total, floor) >= below) total = dropped;
        least = std::min(least, total);
      }
    }
    for (std::size_t at = first; at < end; ++at) {
      if (totals_[at] != dropped) sink.take(at, totals_[at]);
    }
  }

  const sequence_objective<Cost>& whole_;
  std::size_t count_;
  std::vector<std::unique_ptr<scan<Cost>>> scans_;
  base_sequence base_;
  scratch<bool> based_;   // By part: whether it has been told of the base.
  scratch<Cost> floors_;  // The least that the parts from each on cost together.
  scratch<Cost> totals_;
  scratch<Cost> own_;
};

}  // namespace flowshop::detail
