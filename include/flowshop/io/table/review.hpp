#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <flowshop/io/table/routing.hpp>

namespace flowshop::detail {

/// How the refusal of a table begins that holds something else than jobs.
inline constexpr const char* no_times = "no column of times was found";

/// Weighs a table's roles against the evidence. Before reading it refuses those that make no flow
/// shop; afterwards it reports how the table was understood, and every guess.
class review {
 public:
  using enum column_role;

  explicit review(table& of) : in_(of), times_(of.all(time)), log_(of.log) {}

  void refuse_misfits(bool needs_times) const {
    for (const column& it : in_.columns) {
      if (it.stated || it.filled == 0) continue;
      refuse_running_plan(it);
      if (it.at + 1 < in_.columns.size()) refuse_route(it, in_.columns[it.at + 1]);
      if (it.at > 0) refuse_time_of_day(in_.columns[it.at - 1], it);
      if (it.role != time || !in_.has_titles() || !it.name().empty()) continue;
      refuse(it.place, " holds numbers, but has no header; give it one, or a role ", "with ",
             in_.option(it, "ROLE"));
    }
    if (needs_times) refuse_untimed();
    if (in_.per_operation() && !in_.has(job)) {
      refuse("a row per operation needs a column of jobs; give ",
             in_.flag("columns", "HEADER=job"));
    }
    for (const role_rule& rule : role_rules) {
      const std::vector<const column*> found = in_.all(rule.role);
      const bool per_machine = rule.of == scope::operation && !in_.per_operation();
      if (found.size() < 2 || per_machine || rule.role == ignore) continue;
      refuse(found[0]->place, " and ", found[1]->place, " both read as \"", rule.name,
             "\"; give one another role, such as ", found[1]->way_out,
             rule.role == due ? " or " + in_.option(*found[1], "hard-deadline") : "");
    }
  }

  /// `items` are the table's own.
  void report(const routing& items, instance_builder& shop) {
    describe();
    for (const column& it : in_.columns) doubt_column(it);
    if (times_.size() == 1 && in_.lacks_times()) log_.warn(lone_time());
    if (!in_.per_operation()) doubt_machines();
    if (!times_.empty() && !times_[0]->declared) doubt_rows(items);
    doubt_machine_order(items.machines);
    if (in_.has(family)) doubt_families(shop);
    if (const column* dates = in_.find(due)) doubt_due_dates(*dates, shop);
    log_.add_to(shop, in_.second ? in_.source.place + ": " : "");
  }

 private:
  void refuse_running_plan(const column& it) const {
    if (it.rule == nullptr || it.rule->when != applies::to_refuse) return;
    if (it.values() == 0 && (it.rule->holds == holding::number || !it.first.date)) return;
    refuse(it.place, " ", it.rule->reason,
           ", which an order book cannot hold; type them into the running plan and continue that (",
           in_.flag("now"), "), or give ", in_.option(it, "release"), " for earliest starts, or ",
           it.way_out);
  }

  // "Machine 1, Time 1, Machine 2, Time 2".
  static void refuse_route(const column& it, const column& next) {
    const std::optional<numbered_name> station = split_number(it.name());
    const std::optional<numbered_name> length = split_number(next.name());
    if (!station || !length || station->number != length->number ||
        !is_one_of(length->stem, rule_of(time).headers) ||
        kind_named(it.name()) != row_kind::machines)
      return;
    refuse(it.place, " names a machine for the time beside it, as in a job shop; ",
           "if all jobs take one route, give ", it.way_out);
  }

  // "Due date, Time": 14:00 would pass for a machine's 14 hours.
  void refuse_time_of_day(const column& before, const column& it) const {
    const bool named =
        it.role == before.role || it.words.fits("=time|timeofday|uhrzeit|zeit|heure|hora");
    std::string_view cell = it.sample;
    if (!is_moment(*before.role) || !before.first.date || !named || !take_clock(cell, false))
      return;
    refuse(it.place, " may be the time of day of ", before.place,
           "; write both in one cell or, if it is a machine, give ", in_.option(it, "time"));
  }

  [[nodiscard]] std::string lone_time() const {
    return "nothing says that " + times_[0]->place + " holds times; if it does, give " +
           in_.option(*times_[0], "time");
  }

  // The only column of numbers is more likely a quantity, in a list of orders with business data.
  void refuse_untimed() const {
    if (times_.empty()) {
      refuse(no_times, "; a table needs a row per job and a column of numbers per machine (",
             in_.flag("columns", "HEADER=time"), " names one), or ", in_.flag("routings"),
             " with the times of its products");
    }
    const column* names = in_.find(job);
    const bool business = std::any_of(in_.columns.begin(), in_.columns.end(), [](const column& it) {
      return it.role == ignore && !it.name().empty() && !it.stated;
    });
    if (in_.lacks_times() && business && !in_.per_operation() && names != nullptr &&
        names->words.has_word("order|orders|sku|product|item|auftrag")) {
      refuse(no_times, (": " + lone_time()));
    }
  }

  void describe() {
    if (in_.turned()) log_.note("a row per machine, a column per job");
    if (in_.per_operation()) log_.note("a row per operation");
    if (!in_.has_titles() && !in_.turned()) {
      log_.note("no header: ", rows_guess(in_.options, row_kind::jobs));
    }
    for (auto role = job; role <= last_role; role = column_role(static_cast<int>(role) + 1)) {
      std::string list;
      for (const column* it : in_.all(role)) {
        if (role == ignore && it->filled == 0) continue;
        const std::string title = in_.title(it->at);
        list += (list.empty() ? ": " : ", ") + (title.empty() ? it->place : in_quotes(title));
      }
      const bool machines = role == time && !in_.per_operation();
      if (!list.empty()) log_.note(machines ? "times on the machines" : to_string(role), list);
    }
  }

  void doubt_column(const column& it) {
    if (it.role == ignore && !it.remark.empty() && (it.filled > 0 || !it.name().empty())) {
      log_.warn(it.place, " is ignored: ", it.remark, " (", in_.flag("columns"),
                " can give it a role)");
    } else if (it.role != ignore && !it.remark.empty()) {
      log_.warn(it.place, " ", it.remark);
    }
    if (is_timed(*it.role) && !it.words.shows.length && it.most > 0 && it.shows_unit() &&
        it.values() > it.count(value_kind::number)) {
      log_.warn(it.place,
                " has numbers with a unit and without; those without are read in the plan's unit");
    }
    if (it.stated) return;
    if (it.role == tardiness_weight && it.words.joined.starts_with("prio")) {
      log_.warn(it.place, " is read as a weight: the higher, the more a job counts");
    }
    // Many a line has a station "Cap" or "Window", and a rate costs the same as a weight.
    const std::optional<column_role> term = it.words.term();
    if (!term || !in_.has(due) || in_.has(*term)) return;
    if (it.role == time ? !it.words.fits("=cap|window") : is_weight(*it.role) && term != rate) {
      log_.warn(
          it.place, " is read as ", it.role == time ? "a machine" : "a weight, per unit of time",
          "; if it is a penalty's ", to_string(*term), ", give ", in_.option(it, to_string(*term)));
    }
  }

  // A machine is any column of numbers that nothing else claims, so one that breaks its neighbours'
  // pattern gets a warning: by its place, its number, its unit or the size of its numbers.
  void doubt_machines() {
    constexpr double apart = 4;  // The factor by which sizes differ that have nothing in common.
    const std::vector<bool> misplaced = in_.misplaced_machines();
    const auto units =
        std::count_if(times_.begin(), times_.end(), [](auto* it) { return it->shows_unit(); });
    for (const column* it : times_) {
      const bool bare = !it->stated && !it->shows_unit() && it->values() > 0;
      const auto differs = [&](const column* other) {
        return other == it || apart * it->most < other->most - (other->most - other->least) / 2 ||
               it->least > apart * apart * other->most;
      };
      const bool outlier = bare && (it == times_.front() || it == times_.back()) &&
                           times_.size() > 2 && it->values() > 3 && !it->is_surely_time() &&
                           std::all_of(times_.begin(), times_.end(), differs);
      if (misplaced[it->at] || outlier || (bare && 2 * units >= std::ssize(times_))) {
        log_.warn(it->place, " is read as a machine, but is unlike the others",
                  units > 0 && bare ? ", which name a unit" : "", " (", it->way_out,
                  " if it is none)");
      }
    }
    if (!in_.has_titles() && !in_.turned() && in_.separator() == ' ' && !in_.has(job) &&
        in_.options.columns.empty()) {
      log_.warn("with no header, each column is read as a machine (", in_.flag("columns"),
                " can give it another role)");
    }
  }

  // The same for rows: a total, or a first or last label that reads as a header or alone lacks a
  // digit.
  void doubt_rows(const routing& items) {
    const auto plain = [](std::string_view name) {
      return std::none_of(name.begin(), name.end(), is_digit);
    };
    const auto words = std::count_if(items.names.begin(), items.names.end(), plain);
    for (std::size_t j = 0; j < items.names.size() && !in_.per_operation(); ++j) {
      const std::string_view label = in_.cell(items.row(j, 0), in_.find(job)->at);
      const bool outer = (j == 0 || j + 1 == items.size()) && label.size() > 3 && plain(label);
      if (names_a_total(label) ||
          (words <= 2 && items.size() > 2 * static_cast<std::size_t>(words) + 1 && plain(label)) ||
          (outer && header(label).role().value_or(job) != job)) {
        log_.warn(in_.describe(items.row(j, 0), *in_.find(job)),
                  " is read as a job, but is unlike the others");
      }
    }
  }

  // Sorting a sheet as text puts M10 before M2.
  void doubt_machine_order(const std::vector<flowshop::machine>& machines) {
    for (std::size_t k = 1; k < machines.size(); ++k) {
      const std::optional<numbered_name> before = split_number(machines[k - 1].name);
      const std::optional<numbered_name> here = split_number(machines[k].name);
      if (!before || !here || here->stem != before->stem || here->number >= before->number)
        continue;
      return log_.warn("the line is in the table's order, in which ", in_quotes(machines[k].name),
                       " follows a higher number");
    }
  }

  // A spreadsheet counts days from 1900, and saves 46447 for a date whose format was lost.
  void doubt_due_dates(const column& it, const instance_builder& shop) {
    const bool serial = it.least > 43'000 && it.most < 55'000;
    if (it.count(value_kind::moment) > 0 || !(serial || (it.least > 201e5 && it.most < 206e5)))
      return;
    double work = 0;
    for (const flowshop::job& each : shop.jobs) {
      for (const ticks length : each.times) work += static_cast<double>(std::max<ticks>(length, 0));
    }
    if (work > 20'000 * std::pow(10.0, shop.time_decimals())) return;
    log_.warn(
        "the due dates look like calendar dates, but count as times from the start of the plan; "
        "if they are dates, format them as dates");
  }

  // "Oak" beside "oak." is more likely a slip than a changeover.
  void doubt_families(const instance_builder& shop) {
    std::unordered_map<std::string, std::string_view> spellings;
    for (const flowshop::job& each : shop.jobs) {
      const header name(without_accented(each.family));
      const std::string_view first =
          spellings.emplace(name.joined + name.unit, each.family).first->second;
      if (first == each.family || first.empty() || each.family.empty()) continue;
      return log_.warn(in_quotes(first), " and ", in_quotes(each.family),
                       " are read as two families; if they are one, spell them alike");
    }
  }

  const table& in_;
  std::vector<const column*> times_;
  findings& log_;
};

}  // namespace flowshop::detail
