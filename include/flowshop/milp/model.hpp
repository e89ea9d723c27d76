#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace flowshop {

/// A mixed-integer linear programme that belongs to no solver: minimise the sum of each variable
/// times its cost, subject to the constraints.
struct milp_model {
  /// It is at least 0, and a binary one is 0 or 1.
  struct variable {
    std::string name;
    double cost = 0;
    bool binary = false;
  };

  struct term {
    std::size_t variable = 0;  ///< An index into `variables`.
    double coefficient = 0;
  };

  enum class relation : std::uint8_t { at_least, equal, at_most };

  /// The sum of the terms, which name no variable twice, stands in `relation` to `value`.
  struct constraint {
    std::string name;
    std::vector<term> terms;
    milp_model::relation relation = relation::at_least;
    double value = 0;
  };

  std::vector<variable> variables;
  std::vector<constraint> constraints;
  /// Any text. The writers put each on a comment line.
  std::vector<std::string> notes;
};

}  // namespace flowshop
