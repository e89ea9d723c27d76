#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <flowshop/io/option_text.hpp>
#include <flowshop/io/table/columns.hpp>

namespace flowshop::detail {

/// How the refusal of a table begins that holds something else than jobs.
inline constexpr const char* no_times = "no column of times was found";

/// Refuses roles that make no flow shop together, and tells the user those that do.
class column_review {
 public:
  column_review(const sheet& table, const column_roles& roles, const read_options& options,
                instance_builder& log)
      : table_(table), roles_(roles), options_(options), log_(log) {}

  void run() const {
    for (std::size_t at = 0; at < table_.column_count(); ++at) {
      if (roles_.stated(at) || roles_.is_empty(at)) continue;
      refuse_route(at);
      refuse_time_of_day(at);
    }
    check_roles();
    doubt_lone_time();
    doubt_terms();
    describe();
  }

 private:
  // "Machine 1, Time 1, Machine 2, Time 2".
  void refuse_route(std::size_t at) const {
    if (at + 1 == table_.column_count() || kind_named(roles_.name(at)) != row_kind::machines)
      return;
    const std::optional<numbered_name> machine = split_number(roles_.name(at));
    const std::optional<numbered_name> time = split_number(roles_.name(at + 1));
    if (!machine || !time || machine->number != time->number || !is_one_of(time->stem, time_words))
      return;
    throw invalid_input(table_.column_place(at) +
                        " names a machine for the time beside it, as in a job shop; if all jobs "
                        "take one route, give " +
                        column_option(options_, at, "ignore"));
  }

  // "Due date, Time": 14:00 would pass for a machine's 14 hours.
  void refuse_time_of_day(std::size_t at) const {
    if (at == 0 || !is_moment(roles_.role_of(at - 1)) || !parse_date(roles_.sample(at - 1))) return;
    const bool named = roles_.role_of(at) == roles_.role_of(at - 1) ||
                       is_one_of(roles_.words(at).joined, "time|timeofday|uhrzeit|zeit|heure|hora");
    std::string_view cell = roles_.sample(at);
    if (!named || !take_clock(cell, false)) return;
    throw invalid_input(table_.column_place(at) + " may be the time of day of " +
                        table_.column_place(at - 1) + "; write both in one cell or, if it is a " +
                        "machine, give " + column_option(options_, at, "time"));
  }

  // Any column of numbers may be a machine, but the only one may as well be a quantity, most of all
  // in a list of orders that has other columns of business data.
  void doubt_lone_time() const {
    const std::vector<std::size_t> times = roles_.all(column_role::time);
    const std::size_t at = times[0];
    if (times.size() > 1 || roles_.stated(at) || roles_.name(at).empty()) return;
    if (roles_.words(at).role() == column_role::time || edge{{table_.title(at)}}.lists_machines())
      return;
    const std::string doubt = "nothing says that " + table_.column_place(at) +
                              " holds times; if it does, give " +
                              column_option(options_, at, "time");
    const std::optional<std::size_t> job = roles_.find(column_role::job);
    const std::vector<std::size_t> ignored = roles_.all(column_role::ignore);
    const auto named = [&](std::size_t other) {
      return !roles_.name(other).empty() && !roles_.stated(other);
    };
    if (job && roles_.words(*job).has_word("order|orders|sku|product|item|auftrag") &&
        !roles_.per_operation() && std::any_of(ignored.begin(), ignored.end(), named)) {
      throw invalid_input(no_times + (": " + doubt));
    }
    log_.warnings.push_back(doubt);
  }

  // A term's header on a column that has another role. Many a line has a station "Cap" or "Window".
  void doubt_terms() const {
    if (!roles_.find(column_role::due)) return;
    for (std::size_t at = 0; at < table_.column_count(); ++at) {
      const column_role role = roles_.role_of(at);
      const bool machine = role == column_role::time;
      if (roles_.stated(at) || !(machine || is_weight(role))) continue;
      const std::optional<column_role> term = term_named(roles_.words(at));
      if (!term || roles_.find(*term)) continue;
      if (machine ? is_one_of(roles_.words(at).joined, "cap|window") : term == column_role::rate) {
        continue;  // A rate that is read as a weight costs the same.
      }
      log_.warnings.push_back(table_.column_place(at) + " is read as " +
                              (machine ? "a machine" : "a weight, per unit of time") +
                              "; if it is a penalty's " + std::string(to_string(*term)) +
                              ", give " + column_option(options_, at, to_string(*term)));
    }
  }

  void check_roles() const {
    if (!roles_.find(column_role::time)) {
      fail<invalid_input>({no_times,
                           "; a table needs a row per job and a column of numbers per machine (",
                           option_text(options_, "columns", "HEADER=time"), " names one)"});
    }
    if (roles_.per_operation() && !roles_.find(column_role::job)) {
      throw invalid_input("a row per operation needs a column of jobs; give " +
                          option_text(options_, "columns", "HEADER=job"));
    }
    for (std::size_t i = 0; i < role_names.size(); ++i) {
      const auto role = static_cast<column_role>(i);
      if (role == column_role::ignore) continue;
      const std::vector<std::size_t> found = roles_.all(role);
      const bool per_machine = role == column_role::time || is_side_time(role);
      if (found.size() < 2 || (per_machine && !roles_.per_operation())) continue;
      throw invalid_input(
          table_.column_place(found[0]) + " and " + table_.column_place(found[1]) +
          " both read as \"" + std::string(to_string(role)) +
          "\"; give one another role, such as " + column_option(options_, found[1], "ignore") +
          (role == column_role::due ? " or " + column_option(options_, found[1], "hard-deadline")
                                    : ""));
    }
  }

  void describe() const {
    if (table_.turned()) log_.notes.emplace_back("a row per machine, a column per job");
    if (roles_.per_operation()) log_.notes.emplace_back("a row per operation");
    if (!table_.has_titles() && !table_.turned()) {
      log_.notes.push_back("no header: " + rows_guess(options_, row_kind::jobs));
    }
    for (std::size_t i = 0; i < role_names.size(); ++i) {
      const auto role = static_cast<column_role>(i);
      std::string list;
      for (const std::size_t at : roles_.all(role)) {
        if (role == column_role::ignore && roles_.is_empty(at)) continue;
        const std::string title = table_.title(at);
        list += (list.empty() ? "" : ", ") +
                (title.empty() ? table_.column_place(at) : in_quotes(title));
      }
      const bool machines = role == column_role::time && !roles_.per_operation();
      std::string note(machines ? "times on the machines" : to_string(role));
      if (!list.empty()) log_.notes.push_back(note.append(": ").append(list));
    }
  }

  const sheet& table_;
  const column_roles& roles_;
  const read_options& options_;
  instance_builder& log_;
};

}  // namespace flowshop::detail
