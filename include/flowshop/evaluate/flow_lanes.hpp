#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <flowshop/evaluate/base_sequence.hpp>
#include <flowshop/evaluate/kernels/flow_kernels.hpp>
#include <flowshop/evaluate/kernels/lanes.hpp>
#include <flowshop/evaluate/lane_timing.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The `lane_timing` of a line where jobs can wait: a lane holds a front.
template <class Rule>
class flow_lanes final : public lane_timing {
 public:
  explicit flow_lanes(const timing_tables& tables)
      : lane_timing(tables),
        machines_(tables.rules.shop().machine_count()),
        jobs_(tables.rules.shop().job_count()),
        // An odd number of cache lines, so that the rows of a column share no cache set.
        down_((((jobs_ + 1 + layout_.count) * layout_.width / widest_vector + 1) | 1U) *
              widest_vector / layout_.width),
        heads_(machines_ * down_ * layout_.width),
        detour_(machines_ * down_ * layout_.width),
        fronts_(machines_ * layout_.bytes),
        spare_(2 * layout_.bytes) {
    for_each_ramp(layout_, [&]<class T, ramp Ramp>(std::size_t index) {
      kernels_[index] = kernel_for<flow_kernel<Rule, T, Ramp>>(layout_.set);
    });
    for (machine_id k = 0; k < machines_; ++k) {
      layout_.put(heads_.data(), k * down_, tables.rules.empty_front()[k]);
    }
    if (tables.mirrored.machines() > 0) {
      tails_ = scratch<std::byte>(machines_ * down_ * layout_.width);
      tail_jobs_ = scratch<job_id>(jobs_);
      released_ = scratch<ticks>(jobs_ + 1);
    }
  }

  std::size_t rebase(sequence_view sequence) override {
    const std::size_t same = base_.assign(sequence);
    advance(heads_, same, sequence.subspan(same), ends_.data());
    return same;
  }

  void detour(const segment& gone, std::size_t from, std::size_t to, ticks* ends) override {
    for (machine_id k = 0; from == gone.position && k < machines_; ++k) {
      const std::size_t index = (k * down_) + from;
      layout_.put(detour_.data(), index, layout_.get(heads_.data(), index));
    }
    advance(detour_, from, base_.jobs().subspan(from + gone.length, to - from), ends);
  }

  void start_insertions(std::size_t first, std::size_t /*lanes*/, sequence_view block,
                        std::byte* rows, const ticks* detour_ends) override {
    with_columns<front_task::copy_each>(detour_ends == nullptr ? heads_ : detour_, first);
    run(0, {.jobs = block.data(), .count = block.size(), .rows = rows});
  }

  void start_swaps(std::size_t count, std::size_t /*position*/, std::size_t /*first*/,
                   std::size_t /*lanes*/) override {
    with_columns<front_task::copy_one>(heads_, count);
  }

  void take_partners(std::size_t /*position*/, std::size_t first, std::size_t lanes,
                     std::byte* row) override {
    layout_.dispatch([&]<class T>(T) {
      T* fronts = reinterpret_cast<T*>(fronts_.data());
      for (std::size_t l = 0; l < lanes; ++l) {
        advance_columns<Rule, 0>(tables_->cells, fronts + l,
                                 static_cast<std::ptrdiff_t>(layout_.count),
                                 base_.jobs().data() + first + l, 1);
      }
    });
    std::copy_n(&fronts_[(machines_ - 1) * layout_.bytes], layout_.bytes, row);
  }

  void run(std::size_t /*position*/, const steps& work) override {
    kernels_[static_cast<std::size_t>(work.shape)](&tables_->cells, fronts_.data(), &work);
  }

  void compare(std::size_t count) override { with_columns<front_task::compare>(heads_, count); }
  [[nodiscard]] ticks delay(std::size_t lane) const override {
    return layout_.get(spare_.data(), lane) - layout_.get(spare_.data(), layout_.count + lane);
  }

  void makespans(sequence_view block, std::size_t first, std::size_t last, std::byte* rows,
                 ticks* out) override {
    update_tails(first);
    const std::size_t shift = jobs_ - base_.size();
    for (std::size_t from = first; from <= last; from += layout_.count) {
      const std::size_t lanes = std::min(layout_.count, last + 1 - from);
      start_insertions(from, lanes, block, rows, nullptr);
      with_columns<front_task::join>(tails_, shift + from);
      layout_.dispatch([&]<class T>(T) {
        const T* joined = reinterpret_cast<const T*>(spare_.data());
        for (std::size_t l = 0; l < lanes; ++l) {
          out[from + l] = std::max(static_cast<ticks>(joined[l]), released_[shift + from + l]);
        }
      });
    }
  }

 private:
  [[gnu::noinline]] void advance(const scratch<std::byte>& matrix, std::size_t from,
                                 sequence_view jobs, ticks* ends) {
    layout_.dispatch([&]<class T>(T) {
      T* columns = reinterpret_cast<T*>(matrix.data()) + from;
      advance_columns<Rule, 1>(tables_->cells, columns, static_cast<std::ptrdiff_t>(down_),
                               jobs.data(), jobs.size());
      const T* last = columns + ((machines_ - 1) * down_) + 1;
      for (std::size_t i = 0; i < jobs.size(); ++i) ends[from + i] = static_cast<ticks>(last[i]);
    });
  }

  template <front_task Task>
  void with_columns(const scratch<std::byte>& matrix, std::size_t column) {
    layout_.dispatch([&]<class T>(T) {
      kernel_for<front_kernel<T, Task>>(layout_.set)(
          fronts_.data(), machines_, reinterpret_cast<const T*>(matrix.data()) + column, down_,
          spare_.data());
    });
  }

  // Tails are aligned at the right, so that those of an unchanged suffix stay where they are.
  void update_tails(std::size_t first) {
    const std::size_t size = base_.size();
    const std::size_t shift = jobs_ - size;
    std::size_t stale = size;
    const std::size_t known = size - std::min(tail_count_, size);
    while (stale > known && tail_jobs_[shift + stale - 1] == base_[stale - 1]) --stale;
    if (stale <= first) return;
    tail_count_ = size - first;
    std::copy_n(&base_.jobs()[first], stale - first, &tail_jobs_[shift + first]);
    layout_.dispatch([&]<class T>(T) {
      T* tails = reinterpret_cast<T*>(tails_.data()) + shift;
      advance_columns<Rule, -1>(tables_->mirrored, tails + ((machines_ - 1) * down_) + stale,
                                -static_cast<std::ptrdiff_t>(down_), &base_.jobs()[stale - 1],
                                stale - first);
      const instance& shop = tables_->rules.shop();
      for (std::size_t i = stale; shop.has_releases() && i-- > first;) {
        const ticks alone = shop.release(base_[i]) + static_cast<ticks>(tails[i]);
        released_[shift + i] = std::max(released_[shift + i + 1], alone);
      }
    });
  }

  void (*kernels_[ramp_count])(const cell_table*, std::byte*, const steps*) = {};
  std::size_t machines_;
  std::size_t jobs_;
  std::size_t down_;
  scratch<std::byte> heads_;  // Column i is the front after the base's first i jobs.
  scratch<std::byte> detour_;
  scratch<std::byte> fronts_;
  scratch<std::byte> spare_;
  scratch<std::byte> tails_;  // From each machine taking up a suffix to the end of that suffix.
  scratch<job_id> tail_jobs_;
  scratch<ticks> released_;  // The makespan that a suffix's release dates force.
  std::size_t tail_count_ = 0;
};

}  // namespace flowshop::detail
