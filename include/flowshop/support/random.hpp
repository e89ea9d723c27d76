#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>

namespace flowshop {

/// Random draws that are the same on every compiler and standard library, which those of
/// `<random>` are not. The stream is SplitMix64 (Steele, Lea and Flood 2014, "Fast Splittable
/// Pseudorandom Number Generators").
class random_source {
 public:
  explicit random_source(std::uint64_t seed) : state_(seed) {}

  /// 64 random bits.
  std::uint64_t bits() {
    state_ += 0x9e3779b97f4a7c15U;
    std::uint64_t mixed = (state_ ^ (state_ >> 30U)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31U);
  }

  /// A number from 0 to `bound` - 1, for `bound` > 0. Its bias is below `bound` / 2^64.
  std::size_t below(std::size_t bound) { return static_cast<std::size_t>(bits() % bound); }

  /// A number from `low` to `high`, both included, for 0 <= `high` - `low` < 2^63.
  std::int64_t between(std::int64_t low, std::int64_t high) {
    return low + static_cast<std::int64_t>(bits() % (static_cast<std::uint64_t>(high - low) + 1));
  }

  /// A number in [0, 1).
  double fraction() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

  /// Puts a vector, array or span in random order.
  template <class Items>
  void shuffle(Items& items) {
    for (std::size_t left = std::size(items); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace flowshop
