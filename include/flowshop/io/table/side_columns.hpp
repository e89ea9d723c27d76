#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <flowshop/io/table/table_fields.hpp>

namespace flowshop::detail {

/// A column of set-ups or lags, and a machine to which it belongs.
struct side_column {
  std::size_t at;
  machine_id machine;
};

/// Finds the machines of the `side_times` in a table with a row per job: by the name in a header,
/// else by a column's place or number.
class side_columns {
 public:
  explicit side_columns(const table_fields& fields)
      : in_(fields), times_(fields.roles.all(column_role::time)) {
    for (machine_id k = 0; k < times_.size(); ++k) ids_.emplace(in_.roles.name(times_[k]), k);
    for (const column_role role : side_times) place(role);
  }

  std::vector<side_column> found;

 private:
  // The machine that a header names: "lag: Saw", "Wait after Saw", "Lag Saw-Drill", "Saw set-up".
  [[nodiscard]] std::optional<machine_id> machine_named_in(std::size_t at) const {
    const std::string& name = in_.roles.name(at);
    if (const auto id = ids_.find(name); !name.empty() && id != ids_.end()) return id->second;
    const header side(name);
    std::optional<machine_id> best;
    for (machine_id k = 0; k < words_.size(); ++k) {
      if (words_[k].size() < 2 || !contains("|" + side.words, words_[k])) continue;
      // "Saw 2" beats "Saw"; of two different machines a lag follows the first.
      if (!best || contains(words_[k], words_[*best])) best = k;
    }
    if (best && !is_setup(at) && side.has_word("before")) {
      return *best == 0 ? times_.size() : *best - 1;
    }
    return best;
  }

  [[nodiscard]] bool is_setup(std::size_t at) const {
    return in_.roles.role_of(at) == column_role::setup;
  }

  // Past the last machine if nothing tells. A lag follows its machine, but a set-up may stand on
  // either side.
  [[nodiscard]] machine_id machine_of(const std::vector<std::size_t>& columns, std::size_t i,
                                      std::size_t first_number) const {
    const std::size_t at = columns[i];
    if (const std::optional<machine_id> named = machine_named_in(at)) return *named;
    if (!is_setup(at) && columns.front() < times_.back() && columns.front() > times_.front()) {
      const auto next = std::lower_bound(times_.begin(), times_.end(), at);
      return static_cast<machine_id>(next - times_.begin()) - 1;
    }
    const std::size_t needed = times_.size() - (is_setup(at) ? 0 : 1);
    const std::optional<numbered_name> parts = split_number(in_.roles.name(at));
    if (parts && static_cast<std::size_t>(parts->number) <= needed) {
      return static_cast<std::size_t>(parts->number) - first_number;
    }
    return columns.size() >= needed ? i : times_.size();
  }

  void place(column_role role) {
    const std::vector<std::size_t> columns = in_.roles.all(role);
    if (columns.empty()) return;
    words_.clear();
    if (columns.size() * times_.size() <= 100'000) {  // Past that, names must be exact.
      for (const std::size_t at : times_) words_.push_back("|" + header(in_.roles.name(at)).words);
    }
    const auto is_zero = [&](std::size_t at) {
      const std::optional<numbered_name> parts = split_number(in_.roles.name(at));
      return parts && parts->number == 0;
    };
    const std::size_t first_number = std::any_of(columns.begin(), columns.end(), is_zero) ? 0 : 1;
    const std::string name(to_string(role));
    const std::string remedy = "head it \"" + name + ": MACHINE\"";
    std::vector<bool> taken(times_.size());
    std::string note;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const machine_id k = machine_of(columns, i, first_number);
      if (k >= times_.size() && columns.size() == 1 && role != column_role::lag) {
        return place_everywhere(columns[0], remedy);
      }
      if (k >= times_.size() || taken[k]) {
        fail<invalid_input>({in_.table.column_place(columns[i]),
                             ": it is not clear to which machine this ", name, " belongs; ", remedy,
                             ", or give it another role with ",
                             option_text(in_.options, "columns")});
      }
      taken[k] = true;
      found.push_back({columns[i], k});
      note += (i == 0 ? "" : ", ") + in_.table.column_place(times_[k]);
    }
    in_.shop.notes.push_back(
        (is_setup(columns[0]) ? "the set-ups precede " : "the " + name + "s follow ") + note);
  }

  void place_everywhere(std::size_t at, const std::string& remedy) {
    const std::size_t count = times_.size() - (is_setup(at) ? 0 : 1);
    for (machine_id k = 0; k < count; ++k) found.push_back({at, k});
    in_.shop.warnings.push_back(in_.table.column_place(at) +
                                " holds for every machine; if it is for one, " + remedy);
  }

  const table_fields& in_;
  std::vector<std::size_t> times_;
  std::vector<std::string> words_;
  std::unordered_map<std::string_view, machine_id> ids_;
};

}  // namespace flowshop::detail
