#pragma once

#include <cstdint>
#include <string_view>

namespace flowshop {

/// The instruction sets that kernels are compiled for. All give the same results.
enum class isa : std::uint8_t {
  baseline,  ///< 128-bit vectors: SSE2, NEON, or whatever the compiler makes of them.
  avx2,
  avx512,
};

/// Whether this processor can run `set`, as this compiler builds it. On 64-bit Windows, GCC spills
/// wide vectors to a stack that it cannot align (its bug 54412), so only the baseline is safe.
[[nodiscard]] inline bool is_supported(isa set) {
#if defined(__x86_64__) && (defined(__clang__) || !(defined(_WIN64) || defined(__CYGWIN__)))
  __builtin_cpu_init();  // Needed only before main, where a static evaluator may be built.
  if (set == isa::avx2) return static_cast<bool>(__builtin_cpu_supports("avx2"));
  if (set == isa::avx512) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  }
#endif
  return set == isa::baseline;
}

/// The widest instruction set that this processor can run.
[[nodiscard]] inline isa best_isa() {
  if (is_supported(isa::avx512)) return isa::avx512;
  return is_supported(isa::avx2) ? isa::avx2 : isa::baseline;
}

/// Its name, as written here.
[[nodiscard]] constexpr std::string_view to_string(isa set) {
  if (set == isa::avx512) return "avx512";
  return set == isa::avx2 ? "avx2" : "baseline";
}

}  // namespace flowshop
