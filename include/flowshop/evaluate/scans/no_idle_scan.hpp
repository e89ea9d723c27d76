#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include <flowshop/evaluate/kernels/no_idle_kernel.hpp>
#include <flowshop/evaluate/lanes/lane_totals.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/scans/no_idle_paths.hpp>
#include <flowshop/evaluate/scans/scan.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/no_idle.hpp>

namespace flowshop::detail {

/// The scan of a line with machines that never idle. There a job moves those before it too, so each
/// lane times a whole sequence. For insertions it does so only from the last such machine on.
template <class Cost>
class no_idle_scan final : public scan<Cost> {
 public:
  explicit no_idle_scan(const model<Cost>& shared)
      : totals_(shared),
        model_(&shared),
        layout_(shared.lanes),
        paths_(shared.rules),
        jobs_(shared.rules.shop().job_count()),
        ends_(shared.rules.shop().job_count()),
        costs_(shared.rules.shop().job_count() + 1),
        steps_(most_steps()),
        clocks_(most_steps() * layout_.bytes),
        rows_(shared.rules.shop().job_count() * layout_.bytes),
        masks_(((2 * layout_.count) + 1) * layout_.bytes),
        starts_(layout_.bytes) {
    for (std::size_t mask = 0; mask <= all_lanes(); ++mask) {
      for (std::size_t l = 0; l < layout_.count; ++l) {
        const bool takes = mask < layout_.count ? l == mask : l != mask - layout_.count;
        layout_.put(&masks_[mask * layout_.bytes], l, takes ? -1 : 0);
      }
    }
    for (machine_id k = 0; k < shared.rules.shop().machine_count(); ++k) {
      if (shared.rules.never_idles(k)) last_marked_ = k;
    }
  }

  void rebase(sequence_view sequence) override {
    const std::size_t same = common_front(base(), sequence);
    size_ = sequence.size();
    std::copy_n(sequence.data() + same, size_ - same, jobs_.data() + same);
    paths_.rebase(sequence, same);
    timed_ = false;
  }

  Cost cost() override {
    if (size_ == 0) return 0;
    const std::span<const ticks> ends = completions();
    if (model_->scanned != nullptr) {
      model_->scanned->each(base(), ends.data(), 0, &costs_[1]);
      model_->costs.accumulate(costs_.data(), size_);
    }
    return costs_[size_] + model_->costs.last_cost(ends.back());
  }

  std::span<const ticks> completions() override {
    if (!timed_) time_no_idle(model_->rules, base(), ends_.data(), [](machine_id) {});
    timed_ = true;
    return {ends_.data(), size_};
  }

  void insertions(sequence_view block, move_sink<Cost>& sink) override {
    const std::size_t last = std::min(sink.filter.last, size_);
    const bool only_last = model_->scanned == nullptr;
    const ticks* times = paths_.insertions(block, sink.filter.first, last, only_last);
    for (std::size_t at = sink.filter.first; only_last && at <= last; ++at) {
      sink.take(at, model_->costs.last_cost(times[at]));
    }
    if (only_last) return;
    std::copy(block.begin(), block.end(), &jobs_[size_]);
    const std::size_t width = block.size() <= longest_block ? layout_.count : 1;
    for (std::size_t first = sink.filter.first; first <= last; first += width) {
      const std::size_t lanes = std::min(width, last + 1 - first);
      add_plain(0, first);
      for (std::size_t l = 0; l < lanes; ++l) {
        layout_.put(starts_.data(), l, times[first + l]);
        for (std::size_t i = 0; i < block.size(); ++i) add(size_ + i, l);
        if (first + l < size_) add(first + l, all_lanes());
      }
      add_plain(first + lanes, size_);
      run(size_ + block.size(), lanes, starts_.data());
      for (std::size_t l = 0; l < lanes; ++l) sink.take(first + l, cost_of(l));
    }
  }

  void swaps(std::size_t position, move_sink<Cost>& sink) override {
    const std::size_t last = std::min(sink.filter.last, size_ - 1);
    for (std::size_t first = sink.filter.first; first <= last; first += layout_.count) {
      const std::size_t lanes = std::min(layout_.count, last + 1 - first);
      for (std::size_t i = 0; i < size_; ++i) {
        if (i == position) {
          for (std::size_t l = 0; l < lanes; ++l) add(first + l, l);
        } else if (i - first < lanes) {
          add(position, i - first);
          add(i, layout_.count + i - first);
        } else {
          add(i, all_lanes());
        }
      }
      run(size_, lanes, nullptr);
      for (std::size_t l = 0; l < lanes; ++l) {
        if (first + l != position) sink.take(first + l, cost_of(l));
      }
    }
  }

 private:
  // A block takes steps for each lane, so a longer one gets only one.
  static constexpr std::size_t longest_block = 8;
  static constexpr Cost nothing = 0;

  [[nodiscard]] sequence_view base() const { return {jobs_.data(), size_}; }
  [[nodiscard]] std::size_t most_steps() const {
    return model_->rules.shop().job_count() + (longest_block * layout_.count);
  }
  // Mask l is lane l alone. Those after them are all lanes but one, and then this.
  [[nodiscard]] std::size_t all_lanes() const { return 2 * layout_.count; }

  void add(std::size_t index, std::size_t mask) {
    const cell_table& cells = model_->cells;
    const void* own = layout_.width == 8
                          ? static_cast<const void*>(cells.of<std::uint64_t>(jobs_[index]))
                          : cells.of<std::uint32_t>(jobs_[index]);
    steps_[count_++] = {own, static_cast<std::uint32_t>(mask * layout_.bytes),
                        static_cast<std::uint32_t>(index)};
  }
  void add_plain(std::size_t from, std::size_t to) {
    for (; from < to; ++from) add(from, all_lanes());
  }

  // Runs the steps that have been added, and costs the first `jobs` of `jobs_`.
  void run(std::size_t jobs, std::size_t lanes, const std::byte* starts) {
    constexpr std::size_t cells_with_delays = 3;
    const no_idle_block block{.rules = &model_->rules,
                              .per_machine = model_->parts.lanes.delays ? cells_with_delays : 1,
                              .steps = steps_.data(),
                              .count = std::exchange(count_, 0),
                              .masks = masks_.data(),
                              .starts = starts,
                              .first = last_marked_,
                              .clocks = clocks_.data(),
                              .rows = rows_.data()};
    layout_.dispatch([&]<class T>(T) { kernel_for<no_idle_kernel<T>>(layout_.set)(&block); });
    last_row_ = &clocks_[(block.count - 1) * layout_.bytes];
    totals_.reset(&nothing, 0, lanes);
    totals_.add({.jobs = jobs_.data(), .count = jobs, .rows = rows_.data()});
  }

  [[nodiscard]] Cost cost_of(std::size_t lane) const {
    const bool has_last = model_->traits.last_term;
    return totals_[lane] + (has_last ? model_->costs.last_cost(layout_.get(last_row_, lane)) : 0);
  }

  lane_totals<Cost> totals_;
  const model<Cost>* model_;
  lane_layout layout_;
  no_idle_paths<> paths_;
  machine_id last_marked_ = 0;
  scratch<job_id> jobs_;  // The base, and a block after it.
  std::size_t size_ = 0;
  scratch<ticks> ends_;
  bool timed_ = false;
  scratch<Cost> costs_;
  scratch<masked_step> steps_;
  std::size_t count_ = 0;
  scratch<std::byte> clocks_;
  scratch<std::byte> rows_;  // By place in `jobs_`.
  scratch<std::byte> masks_;
  scratch<std::byte> starts_;
  const std::byte* last_row_ = nullptr;
};

}  // namespace flowshop::detail
