#pragma once

#include <string>

#include <flowshop/model/error.hpp>

#include "problem.hpp"

// What the papers' searches and `bound` share.

namespace flowshop::cli {

/// How many of the evaluator's units of cost make one of the user's.
inline double cost_scale(const problem& task) {
  double scale = 1;
  for (int i = task.result_units().cost_decimals(task.evaluator.traits()); i > 0; --i) scale *= 10;
  return scale;
}

[[noreturn]] inline void refuse_without_coin_or(const std::string& what) {
  throw unsupported(what +
                    " needs COIN-OR, and this program was built without it; install "
                    "coinor-libcbc-dev and build again, or give another solver what `flowshop "
                    "export` writes");
}

}  // namespace flowshop::cli
