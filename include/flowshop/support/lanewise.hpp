#pragma once

// Arithmetic that reads the same for a number and for a vector of them. Everything passes by
// reference and is inlined, and nothing compares but by minimum and maximum; see evaluate/simd.hpp.

namespace flowshop::detail {

/// a = max(a, b) in every lane.
template <class V>
[[gnu::always_inline]] inline void raise_to(V& a, const V& b) {
  const V x = a;
  const V y = b;
  a = x > y ? x : y;
}

/// a = min(a, b) in every lane.
template <class V>
[[gnu::always_inline]] inline void lower_to(V& a, const V& b) {
  const V x = a;
  const V y = b;
  a = x < y ? x : y;
}

/// a = b in the lanes where `mask` is all ones.
template <class V>
[[gnu::always_inline]] inline void take(V& a, const V& b, const V& mask) {
  a ^= (a ^ b) & mask;
}

/// a = max(a - b, 0) in every lane, also without a sign.
template <class V>
[[gnu::always_inline]] inline void reduce_by(V& a, const V& b) {
  raise_to(a, b);
  a -= b;
}

/// a = all ones in the lanes that are above 0. None may be below.
template <class V>
[[gnu::always_inline]] inline void make_mask(V& a) {
  const V one = V{} + 1;
  lower_to(a, one);
  a = V{} - a;
}

}  // namespace flowshop::detail
