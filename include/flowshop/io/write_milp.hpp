#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/text.hpp>
#include <flowshop/io/units.hpp>
#include <flowshop/milp/model.hpp>
#include <flowshop/milp/scaling.hpp>

namespace flowshop {
namespace detail {

/// A comment ends with its line, and readers cut long lines, so each note is kept to one short one.
inline std::string comment_lines(const milp_model& model, char mark) {
  std::string text;
  for (const std::string& note : model.notes) {
    text += {mark, ' '};
    text += printable(note, 120) + '\n';
  }
  return text;
}

inline void append_lp_sum(std::string& text, const milp_model& model,
                          const std::vector<milp_model::term>& terms) {
  constexpr std::size_t terms_per_line = 5;
  std::size_t written = 0;
  for (const auto& [variable, coefficient] : terms) {
    if (written > 0 && written % terms_per_line == 0) text += "\n  ";
    ++written;
    text += coefficient < 0 ? " - " + exact_text(-coefficient) : " + " + exact_text(coefficient);
    text += ' ' + model.variables[variable].name;
  }
}

/// The terms of each variable, whose `variable` is the index of a constraint.
inline std::vector<std::vector<milp_model::term>> columns_of(const milp_model& model) {
  std::vector<std::vector<milp_model::term>> columns(model.variables.size());
  for (std::size_t row = 0; row < model.constraints.size(); ++row) {
    for (const auto& [variable, coefficient] : model.constraints[row].terms) {
      columns[variable].push_back({row, coefficient});
    }
  }
  return columns;
}

inline void append_mps_columns(std::string& text, const milp_model& model) {
  const std::vector<std::vector<milp_model::term>> columns = columns_of(model);
  bool integers = false;
  const auto mark = [&](bool binary) {
    if (binary != integers) text += binary ? " M 'MARKER' 'INTORG'\n" : " M 'MARKER' 'INTEND'\n";
    integers = binary;
  };
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const milp_model::variable& column = model.variables[i];
    mark(column.binary);
    if (column.cost != 0 || columns[i].empty()) {
      text += ' ' + column.name + " cost " + exact_text(column.cost) + '\n';
    }
    for (const auto& [row, coefficient] : columns[i]) {
      text += ' ' + column.name + ' ' + model.constraints[row].name + ' ' + exact_text(coefficient);
      text += '\n';
    }
  }
  mark(false);
}

}  // namespace detail

/// A `positional_milp` with its times and costs in the units of the file that it came from. Ticks
/// of many decimals make numbers that solvers get wrong. O(size).
[[nodiscard]] inline milp_model in_file_units(milp_model model, const units& file,
                                              const model_traits& traits) {
  return rescaled(std::move(model), std::pow(10.0, file.time_decimals),
                  std::pow(10.0, file.cost_decimals(traits)));
}

/// The model in the CPLEX LP format. O(size).
[[nodiscard]] inline std::string to_lp(const milp_model& model) {
  constexpr std::array<std::string_view, 3> relations{" >= ", " = ", " <= "};
  std::vector<milp_model::term> objective;
  for (std::size_t i = 0; i < model.variables.size(); ++i) {
    if (model.variables[i].cost != 0) objective.push_back({i, model.variables[i].cost});
  }
  if (objective.empty() && !model.variables.empty()) objective.push_back({0, 0});
  std::string text = detail::comment_lines(model, '\\') + "Minimize\n cost:";
  detail::append_lp_sum(text, model, objective);
  text += "\nSubject To\n";
  for (const milp_model::constraint& row : model.constraints) {
    text += ' ' + row.name + ':';
    detail::append_lp_sum(text, model, row.terms);
    text += relations[static_cast<std::size_t>(row.relation)];
    text += detail::exact_text(row.value) + '\n';
  }
  text += "Binaries\n";
  for (const milp_model::variable& each : model.variables) {
    if (each.binary) text += ' ' + each.name + '\n';
  }
  return text + "End\n";
}

/// The model in the free MPS format. O(size).
[[nodiscard]] inline std::string to_mps(const milp_model& model) {
  constexpr std::array<std::string_view, 3> relations{" G ", " E ", " L "};
  std::string text = detail::comment_lines(model, '*') + "NAME flowshop FREE\nROWS\n N cost\n";
  for (const milp_model::constraint& row : model.constraints) {
    text += relations[static_cast<std::size_t>(row.relation)];
    text += row.name + '\n';
  }
  text += "COLUMNS\n";
  detail::append_mps_columns(text, model);
  text += "RHS\n";
  for (const milp_model::constraint& row : model.constraints) {
    if (row.value != 0) text += " value " + row.name + ' ' + detail::exact_text(row.value) + '\n';
  }
  text += "BOUNDS\n";
  for (const milp_model::variable& each : model.variables) {
    if (each.binary) text += " UP limit " + each.name + " 1\n";
  }
  return text + "ENDATA\n";
}

}  // namespace flowshop
