#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include <flowshop/io/table/machine_columns.hpp>
#include <flowshop/io/table/operation_routes.hpp>

namespace flowshop::detail {

/// The line, and where the operations of each item stand in a table of any layout. An item is a job
/// or, in a table of routings, a product.
class routing {
 public:
  static constexpr std::uint32_t no_row = operation_routes::no_row;

  /// Of a table with a row per operation it takes only the `wanted` items, if there are any.
  explicit routing(table& from, const std::unordered_set<std::string_view>& wanted = {})
      : in_(from), names_(from.find(column_role::job)) {
    for (const column* it : from.all(column_role::time)) {
      if (!from.per_operation()) machines.push_back(machine_headed(*it));
    }
    sort_rows();
    if (from.per_operation()) {
      follow_operations(wanted);
      return;
    }
    check_size(rows_.size(), machines.size());
    times = machine_columns(from).found;
    if (names_ == nullptr) return;
    names.reserve(rows_.size());
    for (const std::size_t row : rows_) names.push_back(in_.name(row, *names_));
    refuse_repeats();
  }

  std::vector<machine> machines;
  std::vector<machine_column> times;
  std::vector<std::string_view> names;  ///< By item, if a column has them.
  std::optional<std::size_t> ready_row;

  [[nodiscard]] std::size_t size() const { return rows_.size() / height_; }
  /// One row, or one per machine, which is `no_row` if the item does not use that.
  [[nodiscard]] std::span<const std::uint32_t> rows(std::size_t item) const {
    return std::span(rows_).subspan(item * height_, height_);
  }
  [[nodiscard]] bool has_row(std::size_t item, machine_id k) const {
    return height_ == 1 || rows(item)[k] != no_row;
  }
  /// That of the machine or, without one, the item's first.
  [[nodiscard]] std::size_t row(std::size_t item, machine_id k) const {
    if (has_row(item, k)) return rows(item)[height_ == 1 ? 0 : k];
    return std::ranges::min(rows(item));
  }

 private:
  // Sets apart the rows that are no items. Tables that this library writes have none but "ready".
  void sort_rows() {
    const bool wide = names_ != nullptr && !in_.per_operation();
    const bool own = in_.has(column_role::time) && in_.find(column_role::time)->declared;
    row_sums sums(in_);
    for (std::uint32_t row = 0; row < in_.row_count(); ++row) {
      const std::string_view label = names_ == nullptr ? "" : in_.cell(row, names_->at);
      if (wide && names_ready_times(label) && is_about_machines(row)) {
        if (ready_row) refuse_repeat(row, *ready_row);
        ready_row = row;
      } else if (!own && wide && counts_machines(row, label)) {
        read_counts(row);
      } else if (!own && wide && row < 2 && is_one_of(lower(label), "stage|stages") &&
                 is_about_machines(row)) {
        read_stages(row);
      } else if (!own && names_ != nullptr && sums.is_total(row, label)) {
        in_.log.warn(in_.row_place(row), " is ignored: it totals the rows above");
      } else {
        rows_.push_back(row);
      }
    }
  }

  [[nodiscard]] bool is_about_machines(std::size_t row) const {
    return std::none_of(in_.columns.begin(), in_.columns.end(), [&](const column& it) {
      return it.is_of(scope::job) && !in_.cell(row, it.at).empty();
    });
  }

  [[nodiscard]] bool counts_machines(std::size_t row, std::string_view label) const {
    constexpr std::size_t margin = 8;  // It stands near the top or the bottom.
    if (row >= margin && row + margin < in_.row_count()) return false;
    return label.size() >= 5 && !is_digit(label.back()) && in_.has(column_role::time) &&
           header(label).fits(
               "=machines|ofmachines|stations|servers|resources|count|capacity|parallel|anzahl|"
               "maschinen,machine|machines|stations|maschinen number|no|num|count|"
               "parallel|anzahl|available|per|qty");
  }

  void read_counts(std::size_t row) {
    in_.log.note("the number of machines at each stage: ", in_.row_place(row));
    const std::vector<const column*> all = in_.all(column_role::time);
    for (machine_id k = 0; k < all.size(); ++k) {
      std::string_view text = in_.cell(row, all[k]->at);
      const std::optional<unsigned> count = take_count(text, 1, 9);
      if (!count || *count == 0 || !text.empty()) {
        refuse(in_.describe(row, *all[k]), " must be a number of machines, from 1 on; if ",
               in_quotes(in_.cell(row, names_->at)), " is a job, rename it");
      }
      machines[k].count = *count;
      if (*count > 1) require_plants(in_, in_.describe(row, *all[k]) + " counts machines");
    }
  }

  void read_stages(std::size_t row) {
    require_plants(in_, in_.describe(row, *names_) + " names the stages");
    in_.log.note("the machines' stages: ", in_.row_place(row));
    const std::vector<const column*> all = in_.all(column_role::time);
    for (machine_id k = 0; k < all.size(); ++k) machines[k].stage = in_.cell(row, all[k]->at);
  }

  // "Pack (2 machines)", "Pack (x2)" and "Old oven (stage Oven)".
  [[nodiscard]] machine machine_headed(const column& it) const {
    const std::string& title = it.name();
    const std::size_t open = title.find_last_of("([");
    if (open == std::string::npos || it.words.unit.empty() || it.declared) return {.name = title};
    machine found{.name = std::string(trim(std::string_view(title).substr(0, open)))};
    std::string_view rest = it.words.unit;
    if (take(rest, "stage ") || take(rest, "stage:")) {
      found.stage =
          trim(std::string_view(title).substr(title.size() - 1 - rest.size(), rest.size()));
    } else {
      const bool by_x = take(rest, "x");
      found.count = take_count(rest, 1, 9).value_or(0);
      const bool counts =
          by_x ? rest.empty() : is_one_of(trim(rest), "x|machines|stations|parallel");
      if (!counts || found.count == 0) return {.name = title};
    }
    if (in_.options.plants) return found;
    in_.log.warn(it.place, " is read as one machine; for parallel machines set ",
                 in_.flag("plants"));
    return {.name = title};
  }

  [[noreturn]] void refuse_repeat(std::size_t row, std::size_t first) const {
    refuse(in_.describe(row, *names_), " also stands in ", in_.row_place(first),
           "; give each job a name of its own, or say which column has them with ",
           in_.flag("columns", "HEADER=job"));
  }

  // Open addressing: a node for each of a million names would take longer than all the rest.
  void refuse_repeats() const {
    std::vector<std::uint32_t> slots(std::bit_ceil(2 * names.size()));
    for (std::uint32_t i = 0; i < names.size(); ++i) {
      std::size_t at = std::hash<std::string_view>()(names[i]);
      for (; slots[at &= slots.size() - 1] != 0; ++at) {
        if (names[slots[at] - 1] == names[i]) refuse_repeat(rows_[i], rows_[slots[at] - 1]);
      }
      slots[at] = i + 1;
    }
  }

  void follow_operations(const std::unordered_set<std::string_view>& wanted) {
    operation_routes found(in_, rows_, wanted);
    machines = std::move(found.machines);
    names = std::move(found.names);
    rows_ = std::move(found.rows);
    height_ = machines.size();
    for (const column& it : in_.columns) {
      for (machine_id k = 0; k < height_ && it.is_of(scope::operation); ++k)
        times.push_back({&it, k});
    }
    std::vector<std::string> line;
    line.reserve(machines.size());
    for (const machine& each : machines) line.push_back(each.name);
    in_.log.note("the line: ", quoted_list(line));
  }

  table& in_;
  const column* names_;
  std::vector<std::uint32_t> rows_;
  std::size_t height_ = 1;
};

}  // namespace flowshop::detail
