#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/option_text.hpp>
#include <flowshop/io/table/cell_grid.hpp>
#include <flowshop/io/table/table_reader.hpp>

namespace flowshop::detail {

/// A sheet as the CSV file that a spreadsheet would save.
struct sheet_cells {
  cell_grid grid;
  std::vector<std::string> warnings;
  /// Says which formula has no stored value, if any has none. The grid holds its text.
  std::string uncomputed;
};

/// What <flowshop/ext/xlsx.hpp> makes of a file.
class workbook {
 public:
  struct tab {
    std::string name;
    bool hidden = false;
  };

  workbook() = default;
  workbook(const workbook&) = delete;
  workbook& operator=(const workbook&) = delete;
  virtual ~workbook() = default;

  std::vector<tab> tabs;

  [[nodiscard]] virtual sheet_cells cells(std::size_t sheet) = 0;

  /// By its name in any case, else by its number from 1.
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const {
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < tabs.size(); ++i) {
      if (lower(trim(tabs[i].name)) == lower(trim(name))) return i;
      if (std::to_string(i + 1) == name) found = i;
    }
    return found;
  }

  [[nodiscard]] std::string place(std::size_t sheet) const {
    return "sheet " + in_quotes(tabs[sheet].name);
  }

  [[nodiscard]] std::string names() const {
    std::string list;
    for (std::size_t i = 0; i < std::min<std::size_t>(tabs.size(), 20); ++i) {
      list += (i == 0 ? "" : ", ") + in_quotes(tabs[i].name);
    }
    return list;
  }
};

/// Calls `read` with the grid. A formula with no value is the likely cause of what that refuses.
template <class Read>
void use_cells(sheet_cells cells, std::vector<std::string>& warnings, const Read& read) {
  try {
    if (cells.grid.row_count() == 0) throw invalid_input("it is empty");
    read(std::move(cells.grid));
  } catch (const invalid_input& fault) {
    if (cells.uncomputed.empty()) throw;
    throw invalid_input(cells.uncomputed + " (as it is, " + fault.what() + ")");
  }
  warnings.insert(warnings.end(), cells.warnings.begin(), cells.warnings.end());
  if (!cells.uncomputed.empty()) warnings.push_back(cells.uncomputed);
}

/// Whether the grid has numbers under labels that speak of jobs, be it with faults.
inline bool is_about_jobs(const cell_grid& grid, const read_options& options) {
  instance_builder log;
  try {
    const table_frame frame(grid, options, log);
    const auto has_value = [&](std::size_t line) {
      for (std::size_t at = 0; at < grid.reach(line); ++at) {
        const cell_kind kind = kind_of(grid.cell(line, at));
        if (kind != cell_kind::empty && kind != cell_kind::text && kind != cell_kind::date)
          return true;
      }
      return false;
    };
    return frame.reach > 1 && orientation(grid, frame, options).about_jobs &&
           std::any_of(frame.lines.begin() + 1, frame.lines.end(), has_value);
  } catch (const invalid_input&) {
    return false;
  }
}

inline instance_builder read_sheet(const workbook& book, std::size_t sheet, sheet_cells cells,
                                   const read_options& options) {
  const std::string others =
      book.tabs.size() == 1 || options.sheet
          ? ""
          : " (" + option_text(options, "sheet") + " chooses among " + book.names() + ")";
  instance_builder shop;
  with_place(book.place(sheet) + others, [&] {
    use_cells(std::move(cells), shop.warnings,
              [&](cell_grid grid) { shop = read_table(std::move(grid), options); });
  });
  shop.notes.insert(shop.notes.begin(), book.place(sheet) + others);
  for (const workbook::tab& each : book.tabs) {
    if (!options.changeovers.empty() || &each == &book.tabs[sheet]) continue;
    if (!header(each.name).names_a_setup()) continue;
    shop.warnings.push_back("sheet " + in_quotes(each.name) + " is not read; " +
                            option_text(options, "changeovers") + " takes a matrix of set-ups");
  }
  return shop;
}

/// The user's sheet; else the first visible one that is about jobs and has times, so that a fault
/// in it is never passed over; else the first that can be read.
inline instance_builder read_workbook(workbook& book, const read_options& options) {
  const auto cells = [&](std::size_t i) {
    return with_place(book.place(i), [&] { return book.cells(i); });
  };
  if (options.sheet) {
    if (const auto i = book.find(*options.sheet)) return read_sheet(book, *i, cells(*i), options);
    throw invalid_input(option_text(options, "sheet") + " is " + in_quotes(*options.sheet) +
                        ", but the sheets are " + book.names());
  }
  std::optional<instance_builder> readable;
  std::string first_fault;
  bool untimed = false;  // A sheet of jobs lacks times.
  for (std::size_t i = 0; i < book.tabs.size(); ++i) {
    const auto is_this = [&](const auto& table) { return book.find(table.second) == i; };
    if (book.tabs[i].hidden ||
        std::any_of(options.changeovers.begin(), options.changeovers.end(), is_this)) {
      continue;
    }
    sheet_cells sheet = cells(i);
    if (sheet.grid.row_count() == 0) continue;
    const bool about_jobs = is_about_jobs(sheet.grid, options);
    try {
      if (about_jobs) return read_sheet(book, i, std::move(sheet), options);
      if (!readable) readable = read_sheet(book, i, std::move(sheet), options);
    } catch (const invalid_input& fault) {
      if (about_jobs && !contains(fault.what(), no_times)) throw;
      if (first_fault.empty() || (about_jobs && !untimed)) first_fault = fault.what();
      untimed = untimed || about_jobs;
    }
  }
  if (readable && !untimed) return std::move(*readable);
  throw invalid_input(first_fault.empty() ? "no visible sheet holds jobs" : first_fault);
}

}  // namespace flowshop::detail
