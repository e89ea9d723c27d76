#pragma once

#include <cstddef>
#include <cstdint>

#include <flowshop/model/types.hpp>
#include <flowshop/search/construct/beam/beam_paths.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The nodes at one depth, each part in an array of its own.
struct beam_level {
  beam_level(std::size_t widest, std::size_t jobs, std::size_t times_per_node)
      : words((jobs + 63) / 64),
        stride(times_per_node),
        sets(widest * words),
        times(widest * stride),
        values(widest),
        hashes(widest),
        paths(widest) {}

  static std::size_t bytes_per_node(std::size_t jobs, std::size_t times_per_node) {
    return ((jobs + 63) / 64 * 8) + (4 * times_per_node) + 20;
  }

  [[nodiscard]] std::uint64_t* set(std::size_t node) const { return &sets[node * words]; }
  [[nodiscard]] bool holds(std::size_t node, job_id job) const {
    return ((set(node)[job / 64] >> (job % 64)) & 1U) != 0;
  }
  [[nodiscard]] std::int32_t* front(std::size_t node) const { return &times[node * stride]; }

  std::size_t size = 0;
  std::size_t words;
  std::size_t stride;
  raw_scratch<std::uint64_t> sets;  ///< The jobs that are placed.
  raw_scratch<std::int32_t> times;  ///< The front, and whatever else the guide keeps by machine.
  raw_scratch<double> values;       ///< The guide's own.
  raw_scratch<std::uint64_t> hashes;
  raw_scratch<beam_paths::path> paths;
};

}  // namespace flowshop::detail
