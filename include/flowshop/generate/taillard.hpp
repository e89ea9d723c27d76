#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/limits.hpp>

namespace flowshop {

/// The instance that Taillard's generator ("Benchmarks for basic scheduling problems") makes from
/// `seed`, which is from 1 to 2^31 - 2: times from 1 to 99. His first is (20, 5, 873654221).
[[nodiscard]] inline instance taillard_instance(std::size_t jobs, std::size_t machines,
                                                std::int64_t seed) {
  constexpr std::int64_t modulus = 2'147'483'647;
  if (seed < 1 || seed >= modulus) {
    throw invalid_input("the seed is " + std::to_string(seed) + ", and must be from 1 to " +
                        std::to_string(modulus - 1));
  }
  detail::check_size(jobs, machines);
  std::vector<job> drawn(jobs, job{.times = std::vector<ticks>(machines)});
  for (machine_id k = 0; k < machines; ++k) {
    for (job& each : drawn) {
      seed = seed * 16807 % modulus;
      each.times[k] = 1 + (seed * 99 / modulus);
    }
  }
  return instance(std::move(drawn));
}

}  // namespace flowshop
