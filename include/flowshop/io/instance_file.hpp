#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/table/roles.hpp>
#include <flowshop/io/units.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/plant.hpp>

namespace flowshop {

/// The layouts of docs/formats.md.
enum class file_format : std::uint8_t {
  csv,
  json,
  taillard,
  vallada,
  vrf,
  orlib,
  sch,
  wt,
  sdst,
  wtsds,
  xlsx,
  distributed,
  hybrid
};

/// What each row of a table or a matrix stands for.
enum class row_kind : std::uint8_t { jobs, machines };

/// Whether 04/03/2027 is in March or in April.
enum class date_order : std::uint8_t { dmy, mdy };

namespace detail {

class workbook;

inline constexpr std::array<std::string_view, 13> format_names{
    "csv", "json", "taillard", "vallada", "vrf",         "orlib", "sch",
    "wt",  "sdst", "wtsds",    "xlsx",    "distributed", "hybrid"};
inline constexpr auto last_format = static_cast<file_format>(format_names.size() - 1);

}  // namespace detail

/// The name of a format, as docs/formats.md has it.
[[nodiscard]] constexpr std::string_view to_string(file_format format) {
  return detail::format_names.at(static_cast<std::size_t>(format));
}

/// "jobs" or "machines".
[[nodiscard]] constexpr std::string_view to_string(row_kind rows) {
  return rows == row_kind::jobs ? "jobs" : "machines";
}

// NOLINTBEGIN(readability-redundant-member-init): the braces keep -Wextra quiet for callers.

/// What a file says of one job's penalties, besides its weights. `grace` and `window` are scaled as
/// times are, and the others as weights are. None is negative.
struct contract_terms {
  std::optional<ticks> grace{};        ///< It may be this late for free.
  std::optional<std::int64_t> fee{};   ///< Charged once, if it is later than that.
  std::optional<std::int64_t> rate{};  ///< Per unit of time past the grace; else its weight.
  std::optional<std::int64_t> cap{};   ///< The most that fee and rate come to.
  std::optional<ticks> window{};       ///< It may be this early for free.

  friend bool operator==(const contract_terms&, const contract_terms&) = default;
};

/// A column of a table as it is written there.
struct text_column {
  std::string title;
  std::vector<std::string> cells;  ///< By `job_id`.
};

/// An instance, and how it was read.
struct instance_file {
  instance shop;
  flowshop::units units{};
  file_format format = file_format::csv;
  /// How the file was understood, such as which column was read as what. Show these to the user.
  std::vector<std::string> notes{};
  /// What was left out or had to be guessed.
  std::vector<std::string> warnings{};
  /// By `job_id`, or empty if no job has any. They are no part of `shop`: `contract_penalty`
  /// applies them.
  std::vector<contract_terms> terms{};
  /// If the plan has a start.
  std::optional<flowshop::calendar> calendar{};
  /// The machines' breaks follow the shifts up to this time: see `with_shifts`.
  std::optional<ticks> shifts_until{};
  std::vector<plant_line> lines{};
  /// By `job_id`, or empty. Rejection costs are scaled as weights are.
  std::vector<plant_job> plant_jobs{};
  bool overtaking = false;  ///< Each machine may have an order of its own.
  /// Such as customer, product and quantity, if `read_options::other_columns` asks for them.
  std::vector<text_column> other_columns{};

  /// Whether `shop` alone, under an `evaluator`, would be another problem. `plant_of` makes this
  /// one.
  [[nodiscard]] bool is_plant() const {
    return !lines.empty() || !plant_jobs.empty() || overtaking || shop.has_stages();
  }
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
  /// "jobs"), ("format", "csv"), ("decimal_mark", "comma"), ("columns", "7=ignore").
  std::string (*spell)(std::string_view member, std::string_view value) = nullptr;
  /// To read workbooks too, set it to `xlsx_reader` from <flowshop/ext/xlsx.hpp>.
  std::unique_ptr<detail::workbook> (*xlsx)(std::string_view bytes) = nullptr;
  /// A workbook's sheet, by its name or its number from 1. By default the first that holds jobs.
  std::optional<std::string> sheet{};
  /// Time 0. With it, due dates, releases and deadlines may be calendar dates.
  std::optional<std::chrono::local_seconds> start{};
  /// The unit of the results, and of the numbers whose header names none:
  /// `std::chrono::minutes(1)`.
  std::optional<std::chrono::milliseconds> unit{};
  /// For a table whose dates do not show it.
  std::optional<flowshop::date_order> date_order{};
  /// Tables of set-ups, each as a machine's name, or nothing for all machines, and a path or the
  /// name of another sheet.
  std::vector<std::pair<std::string, std::string>> changeovers{};
  /// The table with the times of the orders' products: a path, or the name of another sheet. A
  /// workbook's own is found without it.
  std::optional<std::string> routings{};
  /// Accept a file that `is_plant`. Otherwise it is refused.
  bool plants = false;
  /// So many equal lines, named "1", "2", ... It implies `plants`.
  std::optional<std::size_t> lines{};
  /// Keep those columns of the orders that the instance has no place for, for a work list.
  bool other_columns = false;
};

// NOLINTEND(readability-redundant-member-init)

}  // namespace flowshop
