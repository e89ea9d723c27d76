#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include <flowshop/io/plant_file.hpp>
#include <flowshop/io/table/routing.hpp>

namespace flowshop::detail {

/// Gives the jobs what one table says of them. `item_of(j)` is the job's item in that table.
class field_reader {
 public:
  using enum column_role;

  field_reader(table& from, const routing& items, callback<std::size_t(std::size_t)> item_of,
               instance_builder& shop)
      : in_(from),
        items_(items),
        item_of_(item_of),
        shop_(shop),
        cells_(from.options, shop, from.log, from.separator()) {
    for (const column& it : from.columns) {
      if (rule_of(*it.role).holds != holding::text) cells_.written.signs |= it.written.signs;
    }
  }

  /// The job's quantity in `row`, or else in its first.
  fraction pieces(std::size_t j, std::size_t row, const column& it) {
    if (!given(row, it)) row = items_.row(item_of_(j), 0);
    const decimal count = given(row, it) ? exact(row, it) : decimal{-1, 0};
    if (count.digits >= 0) return fraction(count);
    refuse(in_.describe(row, it), " is no quantity; write a number from 0 on");
  }

  /// `pieces_of(j, row)` is asked only for rates.
  void read_times(callback<fraction(std::size_t, std::size_t)> pieces_of) {
    shop_.machines = items_.machines;
    for (machine_id k = 0; k < shop_.machines.size(); ++k) {
      stages_.push_back(k == 0 ? 0 : stages_.back() + (continues_stage(shop_.machines, k) ? 0 : 1));
    }
    for (std::size_t j = 0; j < shop_.jobs.size(); ++j) {
      shop_.jobs[j].times.resize(shop_.machines.size());
      for (const auto [it, k] : items_.times) {
        const std::size_t row = items_.row(item_of_(j), k);
        if (!items_.has_row(item_of_(j), k) || (it->role == time && is_barred(row, *it, k))) {
          shop_.jobs[j].times[k] = cannot_run;
          continue;
        }
        if (it->role != time && !given(row, *it)) continue;
        const fraction count = it->is_rate() ? pieces_of(j, row) : fraction(1);
        store_time(j, k, row, *it, scaled(exact(row, *it, &count), row, *it));
      }
    }
    if (!items_.ready_row) return;
    const std::size_t row = *items_.ready_row;
    in_.log.note("the machines' ready times: ", in_.row_place(row));
    for (const auto [it, k] : items_.times) {
      if (it->role != time || !given(row, *it)) continue;
      column moments = *it;
      moments.role = release;
      moments.words.shows.of = dimension::time;
      shop_.machines[k].ready = scaled(exact(row, moments), row, moments);
    }
  }

  void read_fields() {
    for (const column& it : in_.columns) {
      if (in_.options.other_columns && !in_.second && it.filled > 0 &&
          it.is(ignore, product, column_role::quantity)) {
        shop_.other_columns.push_back(
            {in_.title(it.at).empty() ? it.place : in_.title(it.at), cells_of(it, 0)});
      }
      if (it.role == family && differs_by_machine(it)) {
        for (machine_id k = 0; k < shop_.machines.size(); ++k) carry(it, k);
      } else if (it.role == lines) {
        read_lines(it);
      } else if (it.is_of(scope::job)) {
        for (std::size_t j = 0; j < shop_.jobs.size(); ++j) read_field(j, it);
      } else if (it.is(ignore, product) || (it.role == job && in_.second)) {
        if (!in_.options.changeovers.empty() || it.words.has_word("family")) carry(it, {});
      }
    }
  }

 private:
  [[nodiscard]] bool given(std::size_t row, const column& it) const {
    const std::string_view text = in_.text(row, it);
    if (it.role == family) return !text.empty() && text != "-";  // "NA" may be one.
    return !means_nothing(text) &&
           !(it.role == max_lag && is_one_of(lower(text), "inf|\xE2\x88\x9E|unlimited"));
  }

  // By a dash or, among alternatives, an empty cell. Other words may stand for a time that is lost.
  bool is_barred(std::size_t row, const column& it, machine_id k) {
    const std::string_view text = in_.text(row, it);
    if (!in_.options.plants || !means_nothing(text) || is_one_of(lower(text), "na|nan|null|none")) {
      return false;
    }
    if (text.empty()) return std::ranges::count(stages_, stages_[k]) > 1;
    in_.log.doubt([&] { return in_.describe(row, it); },
                  " is read as: the job does not use this machine, and does not wait for it");
    return true;
  }

  // In the plan's unit, if it is a time.
  decimal exact(std::size_t row, const column& it, const fraction* count = nullptr) {
    const auto place = [&] { return in_.describe(row, it); };
    const table_cell cell{in_.text(row, it), in_.is_stored(row, it.at), it.words.shows, place,
                          it.way_out};
    if (cell.text.empty()) {
      refuse(in_.place(row, it), ": the cell is empty", skip_advice,
             in_.options.plants ? ", or - where it does not use it" : "");
    }
    const holding holds = rule_of(*it.role).holds;
    if (holds == holding::number) return cells_.number(cell);
    if (holds == holding::duration) return cells_.duration(cell, count);
    return cells_.moment(cell, holds == holding::end ? day_edge::end : day_edge::beginning,
                         it.count(value_kind::moment) > 0);
  }

  std::int64_t scaled(decimal value, std::size_t row, const column& it) {
    const holding holds = rule_of(*it.role).holds;
    auto kind = holds == holding::end ? detail::quantity::due : detail::quantity::time;
    if (holds == holding::number) kind = detail::quantity::weight;
    return shop_.scaled(value, kind, [&] { return in_.describe(row, it); });
  }

  void store_time(std::size_t j, machine_id k, std::size_t row, const column& it, ticks length) {
    const auto put = [&](auto& times, std::size_t count) {
      times.resize(count);
      times[k] = length;
    };
    flowshop::job& into = shop_.jobs[j];
    if (it.role == time) return put(into.times, shop_.machines.size());
    if (it.role == setup) {
      shop_.own_setups.resize(shop_.jobs.size());
      return put(shop_.own_setups[j], shop_.machines.size());
    }
    const std::size_t gaps = stages_.back();
    k = stages_[k];
    if (k < gaps && it.role == min_lag && !into.min_lags.empty() && into.min_lags[k] != 0 &&
        into.min_lags[k] != length) {
      refuse(in_.describe(row, it), " differs from the lag after another machine of that stage");
    }
    if (k < gaps && it.role == max_lag) return put(into.max_lags, gaps);
    if (k < gaps) return put(it.role == lag ? into.lags : into.min_lags, gaps);
    if (length == 0) return;
    refuse(in_.describe(row, it),
           " is a lag after the last machine; a lag is the pause after an operation");
  }

  // The first of the job's rows that gives a value, and the first that gives another.
  std::array<std::optional<std::size_t>, 2> giving_rows(std::size_t j, const column& it) {
    std::optional<std::size_t> first;
    for (const std::size_t row : items_.rows(item_of_(j))) {
      if (row == routing::no_row || !given(row, it)) continue;
      if (!first) first = row;
      if (row == *first || in_.cell(row, it.at) == in_.cell(*first, it.at)) continue;
      if (!is_job_field(*it.role) || exact(row, it) != exact(*first, it)) return {first, row};
    }
    return {first, std::nullopt};
  }

  bool differs_by_machine(const column& it) {
    std::size_t j = 0;
    while (j < shop_.jobs.size() && !giving_rows(j, it)[1]) ++j;
    return j < shop_.jobs.size();
  }

  void read_field(std::size_t j, const column& it) {
    const auto [first, other] = giving_rows(j, it);
    const std::size_t row = first.value_or(items_.row(item_of_(j), 0));
    const auto place = [&] { return in_.describe(row, it); };
    flowshop::job& into = shop_.jobs[j];
    if (other) refuse_second_value(row, *other, it);
    if (!first) {
      if (is_weight(*it.role) && !in_.per_operation())
        in_.log.doubt([&] { return in_.place(row, it); },
                      ": weights that are not given count as 1");
    } else if (const auto store = rule_of(*it.role).store) {
      store(into, scaled(exact(row, it), row, it));
    } else if (const term_field* term = find_term(*it.role)) {
      shop_.set_term(into, *term, exact(row, it), place);
    } else if (it.role == rejection_cost) {
      const std::int64_t cost = scaled(exact(row, it), row, it);
      shop_.plant_job_of(into).rejection_cost = cost;
    } else if (it.role == after) {
      into.after = predecessors(row, it);
    } else {
      if (in_.cell(row, it.at).starts_with('=')) refuse(place(), formula_advice);
      into.family = in_.name(row, it);
    }
  }

  // The lines are those that the options number, or else those that the column names.
  void read_lines(const column& it) {
    std::vector<std::string> names;
    while (names.size() < in_.options.lines.value_or(0)) {
      check_line_count(names.size() + 1);
      names.push_back(std::to_string(names.size() + 1));
    }
    std::vector<std::vector<std::string>> allowed(shop_.jobs.size());
    for (std::size_t j = 0; j < allowed.size(); ++j) {
      const auto [row, other] = giving_rows(j, it);
      if (other) refuse_second_value(*row, *other, it);
      if (row) allowed[j] = line_names_in(in_.cell(*row, it.at));
      for (const std::string& name : allowed[j]) {
        if (std::find(names.begin(), names.end(), name) != names.end()) continue;
        if (in_.options.lines) {
          refuse(in_.place(*row, it), ": no line is named ", in_quotes(name), ", since ",
                 option_text(in_.options, "lines"), " numbers them from 1 to ", names.size());
        }
        check_line_count(names.size() + 1, allowed.size());
        names.push_back(name);
      }
    }
    for (const std::string& name : names) {
      shop_.lines.push_back({.name = name});
      for (std::size_t j = 0; j < allowed.size(); ++j) {
        const std::vector<std::string>& own = allowed[j];
        if (own.empty() || std::find(own.begin(), own.end(), name) != own.end()) continue;
        shop_.plant_job_of(shop_.jobs[j]).times_on.push_back({.line = name});
      }
    }
  }

  [[noreturn]] void refuse_second_value(std::size_t first, std::size_t other, const column& it) {
    refuse(in_.describe(other, it), " differs from ", in_.row_place(first),
           " of the same job; give it one value");
  }

  // By job.
  [[nodiscard]] std::vector<std::string> cells_of(const column& it, machine_id k) const {
    std::vector<std::string> cells;
    cells.reserve(shop_.jobs.size());
    for (std::size_t j = 0; j < shop_.jobs.size(); ++j) {
      cells.emplace_back(name_in_cell(in_.cell(items_.row(item_of_(j), k), it.at)));
    }
    return cells;
  }

  // Keeps a column by which set-ups may go.
  void carry(const column& it, std::optional<machine_id> k) {
    shop_.labels.push_back({k ? "family " + shop_.machines[*k].name : it.name(), it.place,
                            cells_of(it, k.value_or(0))});
  }

  // The separator within the cell is the first that leaves only jobs' names, so that a name may
  // hold any of them.
  std::vector<std::string> predecessors(std::size_t row, const column& it) {
    if (known_.empty()) {
      shop_.fill_in_names();
      for (const flowshop::job& each : shop_.jobs) known_.insert(each.name);
    }
    const std::string_view text = in_.cell(row, it.at);
    if (text == "0" && !known_.contains(text)) return {};
    std::optional<std::string> unknown;
    for (const char separator : {',', '\n', ';', '|', '+', '&', ' '}) {
      std::vector<std::string> names;
      for (cell_scanner scanner(text, separator);
           !scanner.at_end() && scanner.fault() == nullptr;) {
        scanner.take_cell(names.emplace_back());
        if (scanner.fault() != nullptr) names = {std::string(text)};
        if (names.back().empty()) names.pop_back();
      }
      const auto found = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
        return !known_.contains(name);
      });
      if (found == names.end()) return names;
      if (!unknown || (separator != ' ' && found->size() < unknown->size())) unknown = *found;
    }
    refuse(in_.place(row, it), ": no job is named ", in_quotes(*unknown),
           "; correct it, or leave the column out with ", it.way_out);
  }

  table& in_;
  const routing& items_;
  callback<std::size_t(std::size_t)> item_of_;
  instance_builder& shop_;
  cell_reader cells_;
  std::vector<std::size_t> stages_;  // By machine.
  std::unordered_set<std::string_view> known_;
};

}  // namespace flowshop::detail
