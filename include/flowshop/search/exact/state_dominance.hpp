#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include <flowshop/evaluate/model_traits.hpp>
#include <flowshop/evaluate/scans/prefix_states.hpp>
#include <flowshop/search/exact/dominance.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// Compares prefixes of the same jobs under any timing model that gives its state as free times:
/// equal states always, and earlier ones under `monotone` and `regular`.
template <class Cost>
class state_dominance {
 public:
  /// Without `bytes`, no prefix is dominated. `has_last` and `last_rises` tell of a term on the
  /// last completion that the traits do not show.
  state_dominance(const model_traits& traits, prefix_states<Cost>& states, std::size_t bytes,
                  bool has_last = false, bool last_rises = true)
      : size_(states.free_times(0).size()),
        label_(size_ + 1),
        own_memory_(bytes),
        memory_(bytes > 0 && size_ > 0 ? &own_memory_ : nullptr),
        has_last_(has_last || traits.last_term) {
    if (last_rises && traits.has(capability::monotone | capability::regular)) rates_.earlier = 0;
  }

  /// For another thread. `other` must outlive this.
  void share_memory_of(const state_dominance& other) { memory_ = other.memory_; }
  void clear() { own_memory_.clear(); }

  /// False if the prefix in that slot, whose jobs are `key`, is dominated. Else it is remembered.
  bool admit(std::span<const std::uint64_t> key, prefix_states<Cost>& states, std::size_t slot) {
    if (memory_ == nullptr || slot <= 1) return true;
    const std::span<const ticks> times = states.free_times(slot);
    if (times.size() != size_) {
      fail<invalid_input>({"the timing model's free_times gives ", size_,
                           " times for one state and ", times.size(), " for another"});
    }
    *std::copy(times.begin(), times.end(), label_.data()) = has_last_ ? states.latest(slot) : 0;
    const Cost paid = states.job_costs(slot);
    return memory_->admit(key, {{label_.data(), size_ + 1}, {&paid, 1}}, {&paid, 1}, rates_);
  }

 private:
  std::size_t size_;
  scratch<ticks> label_;
  dominance_memory<Cost> own_memory_;
  dominance_memory<Cost>* memory_;  // That, another thread's, or none.
  bool has_last_;
  shift_rates<Cost> rates_;
};

}  // namespace flowshop::detail
