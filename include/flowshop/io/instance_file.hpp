#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/units.hpp>
#include <flowshop/model/instance.hpp>

namespace flowshop {

/// The layouts of docs/formats.md.
enum class file_format : std::uint8_t { csv, json, taillard, vallada, vrf, orlib, sch, wt };

/// What a column of a table holds.
enum class column_role : std::uint8_t {
  job,   ///< The job's name.
  time,  ///< The time on one machine or, with one row per operation, on that row's machine.
  due,
  release,
  tardiness_weight,
  earliness_weight,
  lag,
  machine,  ///< The machine's name, with one row per operation.
  step,     ///< The operation's place in the line, with one row per operation.
  ignore,
};

/// What each row of a table or a matrix stands for.
enum class row_kind : std::uint8_t { jobs, machines };

namespace detail {

inline constexpr std::array<std::string_view, 8> format_names{"csv", "json",  "taillard", "vallada",
                                                              "vrf", "orlib", "sch",      "wt"};
inline constexpr std::array<std::string_view, 10> role_names{
    "job", "time",    "due",  "release", "tardiness-weight", "earliness-weight",
    "lag", "machine", "step", "ignore"};

}  // namespace detail

/// The name of a format, a role or a kind of row, as docs/formats.md has it.
[[nodiscard]] constexpr std::string_view to_string(file_format format) {
  return detail::format_names.at(static_cast<std::size_t>(format));
}

[[nodiscard]] constexpr std::string_view to_string(column_role role) {
  return detail::role_names.at(static_cast<std::size_t>(role));
}

[[nodiscard]] constexpr std::string_view to_string(row_kind rows) {
  return rows == row_kind::jobs ? "jobs" : "machines";
}

// NOLINTBEGIN(readability-redundant-member-init): the braces keep -Wextra quiet for callers.

/// An instance, and how it was read.
struct instance_file {
  instance shop;
  flowshop::units units{};
  file_format format = file_format::csv;
  /// How the file was understood, such as which column was read as what. Show these to the user.
  std::vector<std::string> notes{};
  /// What was left out or had to be guessed.
  std::vector<std::string> warnings{};
};

/// Settles what a file leaves open.
struct read_options {
  /// Detected by default.
  std::optional<file_format> format{};
  /// Which of the file's instances, from 1.
  std::size_t index = 1;
  /// For `sch` files: the common due date is this times the total time, rounded down.
  std::optional<double> due_factor{};
  /// Roles for a table's columns, each given by its header or its number from 1.
  std::vector<std::pair<std::string, column_role>> columns{};
  /// `.` or `,`, for a table that does not show whether 1,250 is above or below 2.
  std::optional<char> decimal_mark{};
  /// To read JSON too, set it to `json_reader` from <flowshop/ext/json.hpp>.
  instance_file (*json)(std::string_view text) = nullptr;
  /// For a table or a matrix whose labels and sizes do not show which way round it is.
  std::optional<row_kind> rows{};
  /// Errors, warnings and notes name the members above as C++ does. A program with names of its own
  /// for them sets this. It gets a member's name and maybe a value: ("index", ""), ("rows",
  /// "jobs"),
  /// ("format", "csv"), ("decimal_mark", "comma"), ("columns", "7=ignore").
  std::string (*spell)(std::string_view member, std::string_view value) = nullptr;
};

// NOLINTEND(readability-redundant-member-init)

}  // namespace flowshop
