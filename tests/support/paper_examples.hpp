#pragma once

#include <flowshop/model/instance.hpp>

namespace support {

/// Table 1 of Gupta (1971). Its times are also table I of Gupta (1976).
inline flowshop::instance gupta_example() {
  return flowshop::instance({
      {.times = {4, 3, 7, 2, 8}, .due = 28, .tardiness_weight = 2},
      {.times = {3, 7, 2, 8, 5}, .due = 33, .tardiness_weight = 3},
      {.times = {1, 2, 4, 3, 7}, .due = 17, .tardiness_weight = 4},
      {.times = {3, 4, 3, 7, 2}, .due = 20, .tardiness_weight = 5},
  });
}

}  // namespace support
