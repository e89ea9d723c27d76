#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/table/cell_values.hpp>
#include <flowshop/io/table/headers.hpp>
#include <flowshop/io/table/sheet.hpp>

namespace flowshop::detail {

/// Gives each column of a sheet its role: by the user's word, else by its header, else by its
/// cells. Whatever it ignores or doubts gets a warning.
class column_roles {
 public:
  column_roles(const sheet& table, const read_options& options, instance_builder& log)
      : table_(table), log_(log) {
    for (std::size_t at = 0; at < table.column_count(); ++at) add_column(at);
    table.for_each_cell([&](std::size_t at, std::string_view cell) {
      if (columns_[at].filled++ == 0) columns_[at].sample = cell;
      columns_[at].values += holds_value(cell) ? 1U : 0U;
    });
    for (const auto& [key, role] : options.columns) state(key, role);
    for (std::size_t at = 0; at < columns_.size(); ++at) guess_from_header(at);
    choose_job_column();
    for (std::size_t at = 0; at < columns_.size(); ++at) guess_from_cells(at);
    choose_layout();
    check_roles();
    check_units();
    describe();
  }

  /// Whether a row is one operation, and not a whole job.
  [[nodiscard]] bool per_operation() const { return find(column_role::machine).has_value(); }
  /// The header without its unit.
  [[nodiscard]] const std::string& name(std::size_t at) const { return columns_[at].words.name; }
  [[nodiscard]] column_role role_of(std::size_t at) const { return *columns_[at].role; }
  [[nodiscard]] bool stated(std::size_t at) const { return columns_[at].stated; }

  [[nodiscard]] std::vector<std::size_t> all(column_role role) const {
    std::vector<std::size_t> found;
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      if (columns_[at].role == role) found.push_back(at);
    }
    return found;
  }

  [[nodiscard]] std::optional<std::size_t> find(column_role role) const {
    const std::vector<std::size_t> found = all(role);
    return found.empty() ? std::nullopt : std::optional(found.front());
  }

 private:
  struct column {
    header words;
    std::optional<column_role> role;
    bool stated = false;
    std::size_t filled = 0;
    std::size_t values = 0;
    std::string_view sample = {};  // NOLINT(readability-redundant-member-init)
  };

  void add_column(std::size_t at) {
    const std::string title = table_.title(at);
    std::string_view name = title;
    const std::optional<column_role> role = take_stated_role(name);
    column& added = columns_.emplace_back(column{header(name), role, role.has_value()});
    if (role) {
      added.words.name = name;
      added.words.unit.clear();
    }
    if (at == 0 && table_.turned() && table_.has_header()) added.role = column_role::job;
  }

  void state(const std::string& key, column_role role) {
    const std::string wanted = lower(trim(key));
    std::vector<std::size_t> named;
    std::vector<std::size_t> numbered;
    std::string known;
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      if (lower(table_.title(at)) == wanted || lower(name(at)) == wanted) named.push_back(at);
      if (std::to_string(at + 1) == wanted) numbered.push_back(at);
      if (at < 20) known += (at == 0 ? "" : ", ") + table_.column_place(at);
    }
    if (named.empty() && numbered.empty()) {
      throw invalid_input("--column names " + in_quotes(key) + ", but the table has " + known);
    }
    for (const std::size_t at : named.empty() ? numbered : named) {
      columns_[at].role = role;
      columns_[at].stated = true;
    }
  }

  // In "A, B, C, D" the D is a machine, and no due date.
  [[nodiscard]] bool in_alphabet(std::size_t at) const {
    const auto letter = [&](std::size_t i) {
      return i < columns_.size() && name(i).size() == 1 ? name(i)[0] : '\0';
    };
    return letter(at) != 0 &&
           (letter(at - 1) + 1 == letter(at) || letter(at) + 1 == letter(at + 1));
  }

  void guess_from_header(std::size_t at) {
    column& it = columns_[at];
    if (it.role || in_alphabet(at)) return;
    it.role = it.words.role();
    if (it.role == column_role::ignore) ignore(at, "its header does not sound like a machine");
    const bool optional = it.role == column_role::release || it.role == column_role::lag ||
                          it.role == column_role::tardiness_weight ||
                          it.role == column_role::earliness_weight;
    if (optional && it.values == 0 && kind_of(it.sample) == cell_kind::text &&
        !means_nothing(it.sample)) {
      ignore(at, "it holds text");  // "Priority: high", "Ready: yes"
    }
    if (it.role == column_role::tardiness_weight && it.words.joined.starts_with("prio")) {
      log_.warnings.push_back(table_.column_place(at) +
                              " is read as a weight: the higher, the more a job counts");
    }
  }

  void ignore(std::size_t at, const std::string& reason) {
    columns_[at].role = column_role::ignore;
    if (columns_[at].filled == 0 && name(at).empty()) return;
    log_.warnings.push_back(table_.column_place(at) + " is ignored: " + reason +
                            " (--column can give it a role)");
  }

  // 0, 1, 2, ... or 1, 2, 3, ...
  [[nodiscard]] bool counts_rows(std::size_t at) const {
    const std::size_t first = table_.cell(0, at) == "0" ? 0 : 1;
    for (std::size_t row = 0; row < table_.row_count(); ++row) {
      if (table_.cell(row, at) != std::to_string(first + row)) return false;
    }
    return true;
  }

  // The columns on the left that hold words, have no header or count the rows may name the jobs.
  void add_unnamed_job_columns() {
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      column& it = columns_[at];
      if (it.role == column_role::job || it.role == column_role::ignore || it.filled == 0) continue;
      if (it.role) return;
      if (kind_of(it.sample) == cell_kind::date) continue;
      const bool words = 2 * it.values < it.filled;
      if (!words && !(table_.has_titles() && name(at).empty())) {
        if (at > 0 || find(column_role::job) || split_number(name(at))) return;
        if (table_.row_count() < 4 || !counts_rows(at)) return;
        log_.warnings.push_back(table_.column_place(at) +
                                " counts the rows, so it is read as the " +
                                "jobs' names (--column 1=time if it holds times)");
      }
      it.role = column_role::job;
    }
  }

  void choose_job_column() {
    add_unnamed_job_columns();
    const auto rank = [&](std::size_t at) {
      const column& it = columns_[at];
      if (it.stated) return std::size_t{0};
      const std::size_t usual = it.words.job_rank();
      const bool words = it.values < it.filled;
      return usual < job_words.size() ? 1 + usual : job_words.size() + (words ? 1 : 2);
    };
    const std::vector<std::size_t> candidates = all(column_role::job);
    const auto best = std::min_element(candidates.begin(), candidates.end(),
                                       [&](auto a, auto b) { return rank(a) < rank(b); });
    for (const std::size_t at : candidates) {
      if (at == *best || stated(at)) continue;
      if (columns_[at].words.has_word("task") && table_.row_count() > 1 &&
          table_.cell(0, *best) == table_.cell(1, *best)) {
        columns_[at].role = column_role::step;  // Several tasks to a job.
        continue;
      }
      columns_[at].role = column_role::ignore;
      if (counts_rows(at)) continue;  // An index: nothing is lost.
      ignore(at, table_.column_place(*best) + " names the jobs");
    }
  }

  void guess_from_cells(std::size_t at) {
    column& it = columns_[at];
    if (it.role) return;
    // An empty column among machines is a machine whose times are missing.
    const bool among_machines = at > 0 && columns_[at - 1].role == column_role::time;
    if (it.filled == 0 && (name(at).empty() || !among_machines)) return ignore(at, "it is empty");
    if (it.values == 0 && it.filled > 0) {
      const std::string_view sample = it.sample;
      if (kind_of(sample) != cell_kind::formula && !(among_machines && means_nothing(sample))) {
        return ignore(at, kind_of(sample) == cell_kind::date ? "it holds dates" : "it holds text");
      }
    }
    if (table_.has_titles() && name(at).empty()) {
      throw invalid_input(table_.column_place(at) + " holds numbers, but has no header; give it " +
                          "one, or a role with --column " + std::to_string(at + 1) + "=ROLE");
    }
    it.role = column_role::time;
  }

  void choose_layout() {
    const std::optional<std::size_t> job = find(column_role::job);
    const std::optional<std::size_t> step = find(column_role::step);
    const std::vector<std::size_t> times = all(column_role::time);
    const std::optional<std::size_t> machine = per_operation() ? find(column_role::machine) : step;
    if (!machine) return;
    const auto is_time = [&](std::size_t at) {
      return stated(at) || columns_[at].words.role() == column_role::time;
    };
    const auto usual = static_cast<std::size_t>(std::count_if(times.begin(), times.end(), is_time));
    if (stated(*machine) || (job && (times.size() == 1 || usual == 1))) {
      columns_[*machine].role = column_role::machine;
      for (const std::size_t at : times) {
        if (usual == 1 && !is_time(at)) ignore(at, "another column holds the times");
      }
      return;
    }
    for (const column_role role : {column_role::machine, column_role::step}) {
      for (const std::size_t at : all(role)) ignore(at, "each machine has a column of its own");
    }
  }

  void check_roles() const {
    if (!find(column_role::time)) {
      throw invalid_input(
          "no column of times was found; a table needs a row per job and a column of numbers per "
          "machine (--column HEADER=time names one, and --format another layout)");
    }
    if (per_operation() && !find(column_role::job)) {
      throw invalid_input("a row per operation needs a column of jobs; give --column HEADER=job");
    }
    for (std::size_t i = 0; i + 1 < role_names.size(); ++i) {
      const auto role = static_cast<column_role>(i);
      const std::vector<std::size_t> found = all(role);
      const bool per_machine = role == column_role::time || role == column_role::lag;
      if (found.size() < 2 || (per_machine && !per_operation())) continue;
      throw invalid_input(table_.column_place(found[0]) + " and " + table_.column_place(found[1]) +
                          " both read as \"" + std::string(to_string(role)) +
                          "\"; give one another role, such as --column " +
                          std::to_string(found[1] + 1) + "=ignore");
    }
  }

  void check_units() const {
    std::optional<std::size_t> first;
    const auto unit = [&](std::size_t at) { return time_unit(columns_[at].words.unit); };
    for (const column_role role :
         {column_role::time, column_role::lag, column_role::due, column_role::release}) {
      for (const std::size_t at : all(role)) {
        if (unit(at).empty()) continue;
        if (!first) first = at;
        if (unit(at) == unit(*first)) continue;
        throw invalid_input(table_.column_place(*first) + " is in " + std::string(unit(*first)) +
                            ", but " + table_.column_place(at) + " in " + std::string(unit(at)) +
                            "; convert them to one unit");
      }
    }
  }

  void describe() const {
    if (table_.turned()) log_.notes.emplace_back("a row per machine, a column per job");
    if (per_operation()) log_.notes.emplace_back("a row per operation");
    if (!table_.has_titles()) log_.notes.emplace_back("no header: every row is a job");
    for (std::size_t i = 0; i < role_names.size(); ++i) {
      const auto role = static_cast<column_role>(i);
      std::string list;
      for (const std::size_t at : all(role)) {
        if (role == column_role::ignore && columns_[at].filled == 0) continue;
        const std::string title = table_.title(at);
        list += (list.empty() ? "" : ", ") +
                (title.empty() ? table_.column_place(at) : in_quotes(title));
      }
      const bool machines = role == column_role::time && !per_operation();
      std::string note(machines ? "times on the machines" : to_string(role));
      if (!list.empty()) log_.notes.push_back(note.append(": ").append(list));
    }
  }

  const sheet& table_;
  instance_builder& log_;
  std::vector<column> columns_;
};

}  // namespace flowshop::detail
