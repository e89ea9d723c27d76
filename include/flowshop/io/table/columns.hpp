#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/option_text.hpp>
#include <flowshop/io/table/cell_values.hpp>
#include <flowshop/io/table/headers.hpp>
#include <flowshop/io/table/labels.hpp>
#include <flowshop/io/table/sheet.hpp>
#include <flowshop/io/table/term_headers.hpp>

namespace flowshop::detail {

/// Gives each column of a sheet its role: by the user's word, else by its header, else by its
/// cells. Whatever it ignores or doubts gets a warning.
class column_roles {
 public:
  column_roles(const sheet& table, const read_options& options, instance_builder& log)
      : table_(table), options_(options), log_(log) {
    for (std::size_t at = 0; at < table.column_count(); ++at) add_column(at);
    table.for_each_cell([&](std::size_t at, std::string_view cell) {
      if (columns_[at].filled++ == 0) columns_[at].sample = cell;
      columns_[at].values += holds_value(cell) ? 1U : 0U;
      columns_[at].dashes += means_nothing(cell) ? 1U : 0U;
    });
    for (const auto& [key, role] : options.columns) state(key, role);
    for (std::size_t at = 0; at < columns_.size(); ++at) guess_from_header(at);
    for (std::size_t at = 0; at < columns_.size(); ++at) settle_last_min(at);
    choose_job_column();
    find_unnamed_machine_column();
    for (std::size_t at = 0; at < columns_.size(); ++at) guess_from_cells(at);
    choose_layout();
    if (!per_operation()) choose_machines();
    if (find(column_role::due)) find_terms();
  }

  /// Whether a row is one operation, and not a whole job.
  [[nodiscard]] bool per_operation() const { return find(column_role::machine).has_value(); }
  /// The header without its unit.
  [[nodiscard]] const std::string& name(std::size_t at) const { return columns_[at].words.name; }
  [[nodiscard]] column_role role_of(std::size_t at) const { return *columns_[at].role; }
  [[nodiscard]] const header& words(std::size_t at) const { return columns_[at].words; }
  [[nodiscard]] bool is_empty(std::size_t at) const { return columns_[at].filled == 0; }
  [[nodiscard]] bool has_values(std::size_t at) const { return columns_[at].values > 0; }
  /// Its first cell that is not empty.
  [[nodiscard]] std::string_view sample(std::size_t at) const { return columns_[at].sample; }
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

  /// The columns that were guessed to be machines, but stand behind a job's other data, or lack a
  /// number where most have one.
  [[nodiscard]] std::vector<std::size_t> odd_machines() const {
    std::vector<std::size_t> times = all(column_role::time);
    if (times.empty()) return times;
    const auto numbered = [&](std::size_t at) { return split_number(name(at)).has_value(); };
    const auto count = std::count_if(times.begin(), times.end(), numbered);
    const bool series = count > 1 && 2 * count > std::ssize(times);
    std::size_t divider = times[0];
    while (divider < columns_.size() && !is_job_field(role_of(divider))) ++divider;
    std::erase_if(times, [&](std::size_t at) {
      return stated(at) || (at < divider && (!series || numbered(at)));
    });
    return times;
  }

 private:
  struct column {
    header words;
    std::optional<column_role> role;
    bool stated = false;
    std::size_t filled = 0;
    std::size_t values = 0;
    std::size_t dashes = 0;
    std::string_view sample = {};  // NOLINT(readability-redundant-member-init)
    std::string warning = {};      // NOLINT(readability-redundant-member-init)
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
    if (table_.names_jobs(at)) added.role = column_role::job;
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
      throw invalid_input(option_text(options_, "columns") + " names " + in_quotes(key) +
                          ", but the table has " + known);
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
    const std::optional<column_role> role =
        is_bare_charge(it.words) ? std::nullopt : it.words.role();
    if (role == column_role::family && find(*role)) {
      return ignore(at, table_.column_place(*find(*role)) + " holds the families");
    }
    it.role = role;
    if (it.role == column_role::ignore) ignore(at, "its header does not sound like a machine");
    const bool optional =
        role && (role == column_role::release || role == column_role::hard_deadline ||
                 is_side_time(*role) || is_weight(*role));
    if (optional && it.values == 0 && kind_of(it.sample) == cell_kind::text &&
        !means_nothing(it.sample)) {
      ignore(at, "it holds text");  // "Priority: high", "Ready: yes"
    }
    if (it.role == column_role::tardiness_weight && it.words.joined.starts_with("prio")) {
      log_.warnings.push_back(table_.column_place(at) +
                              " is read as a weight: the higher, the more a job counts");
    }
  }

  // In "lag_min" the last word is a unit only if other headers have it too, and none is a maximum.
  void settle_last_min(std::size_t at) {
    column& it = columns_[at];
    const bool open = it.role == column_role::lag && !it.stated;
    if (!open || it.words.unit != "min" || !lower(table_.title(at)).ends_with("min")) return;
    const auto in_minutes = [](const column& other) {
      return other.words.unit == "min" && !other.words.has_word(lag_words);
    };
    const auto is_twin = [&](const column& other) {
      return other.words.joined == it.words.joined + "max";
    };
    if (std::any_of(columns_.begin(), columns_.end(), in_minutes) &&
        std::none_of(columns_.begin(), columns_.end(), is_twin)) {
      return;
    }
    it.role = column_role::min_lag;
    it.words.unit.clear();
  }

  void ignore(std::size_t at, const std::string& reason) {
    columns_[at].role = column_role::ignore;
    if (columns_[at].filled == 0 && name(at).empty()) return;
    columns_[at].warning = table_.column_place(at) + " is ignored: " + reason + " (" +
                           option_text(options_, "columns") + " can give it a role)";
    log_.warnings.push_back(columns_[at].warning);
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
      if (it.role == column_role::family) continue;
      if (it.role) return;
      if (kind_of(it.sample) == cell_kind::date) continue;
      const bool text = 2 * it.values < it.filled - it.dashes;
      if (!text && !(table_.has_titles() && name(at).empty())) {
        if (at > 0 || find(column_role::job) || split_number(name(at))) return;
        if (table_.row_count() < 4 || !counts_rows(at)) return;
        log_.warnings.push_back(table_.column_place(at) +
                                " counts the rows, so it is read as the " + "jobs' names (" +
                                column_option(options_, at, "time") + " if it holds times)");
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
      const bool text = it.values < it.filled;
      return usual < job_words.size() ? 1 + usual : job_words.size() + (text ? 1 : 2);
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

  // Where the first job has several rows and one column is left beside "time", it has the machines.
  void find_unnamed_machine_column() {
    const std::optional<std::size_t> job = find(column_role::job);
    if (!job || per_operation() || find(column_role::step) || all(column_role::time).size() != 1)
      return;
    const auto is_open = [](const column& each) { return !each.role && each.filled > 0; };
    if (std::count_if(columns_.begin(), columns_.end(), is_open) != 1) return;
    std::size_t repeats = 0;
    for (std::size_t row = 1; row < table_.row_count(); ++row) {
      repeats += table_.cell(row, *job) == table_.cell(0, *job) ? 1U : 0U;
    }
    if (repeats > 0)
      std::find_if(columns_.begin(), columns_.end(), is_open)->role = column_role::machine;
  }

  void guess_from_cells(std::size_t at) {
    column& it = columns_[at];
    if (it.role) return;
    // An empty column among machines is a machine whose times are missing.
    const bool among_machines = at > 0 && columns_[at - 1].role == column_role::time;
    if (it.filled == 0 && (name(at).empty() || !among_machines)) return ignore(at, "it is empty");
    if (it.values == 0 && it.filled > 0) {
      const std::string_view sample = it.sample;
      if (options_.start && parse_date(sample) && it.words.has_word(words_over_due_dates) &&
          !find(column_role::due)) {
        it.role = column_role::due;
        return;
      }
      if (kind_of(sample) != cell_kind::formula && !(among_machines && means_nothing(sample))) {
        return ignore(at, kind_of(sample) == cell_kind::date ? "it holds dates" : "it holds text");
      }
    }
    if (table_.has_titles() && name(at).empty()) {
      throw invalid_input(table_.column_place(at) + " holds numbers, but has no header; give it " +
                          "one, or a role with " + column_option(options_, at, "ROLE"));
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

  // Whether the first job's value in column `at` is the sum of its other `times`.
  [[nodiscard]] bool is_total(std::size_t at, const std::vector<std::size_t>& times) const {
    double rest = 0;
    for (const std::size_t each : times) {
      const decimal value = readings(table_.cell(0, each)).either().value_or(decimal{});
      rest +=
          (each == at ? -1 : 1) * static_cast<double>(value.digits) / std::pow(10.0, value.places);
    }
    return times.size() > 2 && std::abs(rest) < 1e-9;
  }

  // Beside a column that says that it has the processing time, no other is a machine by default.
  void choose_machines() {
    const std::vector<std::size_t> times = all(column_role::time);
    std::vector<std::size_t> named;
    std::vector<std::size_t> guessed;
    std::size_t machines = 0;
    for (const std::size_t at : times) {
      if (stated(at)) continue;
      if (columns_[at].words.names_the_time() && !in_alphabet(at)) {
        named.push_back(at);
      } else if (kind_named(name(at)) == row_kind::machines) {
        ++machines;
      } else {
        guessed.push_back(at);
      }
    }
    if (named.size() == 1 && !split_number(name(named[0])) &&
        (machines > 1 || (!guessed.empty() && is_total(named[0], times)))) {
      return ignore(named[0], "each machine has a column of its own");
    }
    if (named.empty()) return;
    for (const std::size_t at : guessed)
      ignore(at, table_.column_place(named[0]) + " holds the times");
  }

  // "Cap" may be a machine and "max penalty" a weight, so a term's header counts only where the
  // role that the column has so far is in doubt.
  void find_terms() {
    const std::vector<std::size_t> odd = odd_machines();
    std::vector<term_candidate> candidates;
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      const column& it = columns_[at];
      const std::optional<column_role> term = it.stated ? std::nullopt : term_named(it.words);
      if (!term || (it.values == 0 && it.filled > it.dashes) || find(*term)) continue;
      candidates.push_back({at, *it.role, *term, std::binary_search(odd.begin(), odd.end(), at)});
    }
    const auto count = [&](column_role role) { return all(role).size(); };
    for (const term_candidate& each : settle_terms(std::move(candidates), count)) {
      columns_[each.at].role = each.term;
      std::erase(log_.warnings, columns_[each.at].warning);
    }
  }

  const sheet& table_;
  const read_options& options_;
  instance_builder& log_;
  std::vector<column> columns_;
};

}  // namespace flowshop::detail
