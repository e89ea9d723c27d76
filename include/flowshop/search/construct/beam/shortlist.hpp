#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include <flowshop/model/types.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

struct beam_child {
  float guide;
  std::uint32_t parent;
  job_id job;
};

/// About the `width` children with the lowest guides. Whenever it has twice as many it lowers its
/// threshold to a quantile of a sample, which is cheaper than a heap and keeps them in order.
template <class = void>
class shortlist {
 public:
  explicit shortlist(std::size_t widest) : children_((2 * widest) + 1) {}

  void reset(std::size_t width) {
    width_ = width;
    size_ = 0;
    threshold_ = std::numeric_limits<float>::max();
  }

  /// Keeps the threshold, and makes room for more.
  void widen(std::size_t width) { width_ = width; }

  /// Only children below it are of use.
  [[nodiscard]] float threshold() const { return threshold_; }

  /// Takes the child if it is `open` and below the threshold, without a branch on either.
  void consider(const beam_child& child, bool open) {
    children_[size_] = child;
    size_ += static_cast<std::size_t>(open) & static_cast<std::size_t>(child.guide < threshold_);
    if (size_ >= 2 * width_) trim();
  }

  /// At most `width` of them.
  std::span<beam_child> finish() {
    while (size_ > width_) trim();
    return {children_.data(), size_};
  }

 private:
  [[gnu::noinline]] void trim() {
    constexpr std::size_t most_samples = 256;
    std::array<float, most_samples> sample;
    const std::size_t stride = (size_ + most_samples - 1) / most_samples;
    const std::size_t count = size_ / stride;
    for (std::size_t i = 0; i < count; ++i) sample[i] = children_[i * stride].guide;
    const std::size_t rank = (count * width_ / size_) - 1;
    std::nth_element(sample.data(), sample.data() + rank, sample.data() + count);
    threshold_ = sample[rank];
    // Equal guides fill the places that the sample gives them, first come, first served.
    const auto below = std::count_if(sample.data(), sample.data() + rank,
                                     [&](float guide) { return guide < threshold_; });
    std::size_t ties = (rank + 1 - static_cast<std::size_t>(below)) * stride;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const beam_child child = children_[i];
      children_[kept] = child;
      kept += child.guide < threshold_ ? 1 : 0;
      if (child.guide == threshold_ && ties > 0) {
        --ties;
        ++kept;
      }
    }
    size_ = std::min(kept, size_ - 1);
  }

  raw_scratch<beam_child> children_;
  std::size_t width_ = 1;
  std::size_t size_ = 0;
  float threshold_ = std::numeric_limits<float>::max();
};

}  // namespace flowshop::detail
