#pragma once

#include <cstddef>
#include <cstdint>

#include <flowshop/evaluate/kernels/lane_layout.hpp>
#include <flowshop/evaluate/kernels/simd.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/no_idle.hpp>

namespace flowshop::detail {

/// A job that some of the lanes take. In the others it has no length, and so changes nothing.
struct masked_step {
  const void* cells;
  std::uint32_t mask;  ///< The offset in `no_idle_block::masks` of the lanes that take it.
  std::uint32_t row;   ///< For its completions.
};

/// A block of lanes on a line with machines that never idle. Its arrays hold whole vectors.
struct no_idle_block {
  const line* rules = nullptr;
  std::size_t per_machine = 1;  ///< Cells.
  const masked_step* steps = nullptr;
  std::size_t count = 0;
  const std::byte* masks = nullptr;
  /// If set, when machine `first` starts in each lane. It never idles, and is the first to be run.
  const std::byte* starts = nullptr;
  machine_id first = 0;
  std::byte* clocks = nullptr;  ///< By step.
  std::byte* rows = nullptr;
};

template <class T>
struct no_idle_kernel {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const no_idle_block* given) {
    using V = vec<T, Bytes>;
    const no_idle_block block = *given;
    const line& rules = *block.rules;
    V* clocks = reinterpret_cast<V*>(block.clocks);
    const auto mask_of = [&](V& mask, std::size_t i) __attribute__((always_inline)) {
      load(mask, block.masks + block.steps[i].mask);
    };
    std::size_t index = 0;  // Of the cell: the release, then each machine's time.
    const auto cell_of = [&](V& value, std::size_t i) __attribute__((always_inline)) {
      V mask;
      mask_of(mask, i);
      broadcast(value, static_cast<const cell<T>*>(block.steps[i].cells)[index]);
      value &= mask;
    };
    machine_id k = 0;
    if (block.starts == nullptr) {
      for (std::size_t i = 0; i < block.count; ++i) cell_of(clocks[i], i);
    } else {
      V clock;
      load(clock, block.starts);
      index = 1 + (block.first * block.per_machine);
      for (std::size_t i = 0; i < block.count; ++i) {
        V time;
        cell_of(time, i);
        clocks[i] = clock += time;
      }
      k = block.first + 1;
    }
    for (; k < rules.shop().machine_count(); ++k) {
      V ready;
      broadcast(ready, to_cell<T>(rules.empty_front()[k]));
      index = 1 + (k * block.per_machine);
      run_machine(clocks, block.count, ready, rules.never_idles(k), cell_of);
    }
    V* rows = reinterpret_cast<V*>(block.rows);
    for (std::size_t i = 0; i < block.count; ++i) {
      V mask;
      mask_of(mask, i);
      take(rows[block.steps[i].row], clocks[i], mask);
    }
  }
};

}  // namespace flowshop::detail
