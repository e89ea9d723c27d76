#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/notation/decimal.hpp>
#include <flowshop/io/reading/term_fields.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/limits.hpp>

namespace flowshop::detail {

enum class quantity : std::uint8_t { time, due, weight };

/// What work must end by is rounded up, and all else down, so that what fits exactly still fits.
enum class rounding : bool { down, up };

/// A date in a JSON file that has no "start".
class date_without_start : public invalid_input {
 public:
  using invalid_input::invalid_input;
};

/// A column of text, by job.
struct job_labels {
  std::string title;
  std::string place;
  std::vector<std::string> values;
};

/// Collects what a reader finds, in the coarsest units in which every number is whole.
class instance_builder {
 public:
  std::vector<job> jobs;
  std::vector<machine> machines;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  std::vector<std::string> families;
  /// By job and machine, where a table gives them. `setup_layout` moves them to the machines.
  std::vector<std::vector<ticks>> own_setups;
  /// The columns by which a machine's set-ups may go, besides the families.
  std::vector<job_labels> labels;
  std::optional<local_seconds> start;
  std::optional<milliseconds> unit_length;
  std::optional<ticks> shifts_until;
  std::vector<plant_line> lines;
  bool overtaking = false;
  std::vector<plant_job> plant_jobs;  ///< For the first jobs: see `plant_job_of`.
  std::vector<text_column> other_columns;

  instance_builder() = default;

  /// Goes on with a file that has been read.
  explicit instance_builder(instance_file file)
      : jobs(file.shop.jobs().begin(), file.shop.jobs().end()),
        machines(file.shop.machines().begin(), file.shop.machines().end()),
        notes(std::move(file.notes)),
        warnings(std::move(file.warnings)),
        families(file.shop.families().begin(), file.shop.families().end()),
        shifts_until(file.shifts_until),
        lines(std::move(file.lines)),
        overtaking(file.overtaking),
        plant_jobs(std::move(file.plant_jobs)),
        other_columns(std::move(file.other_columns)),
        terms_(std::move(file.terms)),
        times_{file.units.time_decimals},
        weights_{file.units.weight_decimals} {
    if (file.calendar) {
      start = file.calendar->start;
      unit_length = file.calendar->unit;
    }
    for (scale* unit : {&times_, &weights_}) {
      for_each_value(*unit, [&](std::int64_t value) {
        unit->largest = std::max(unit->largest, std::abs(value));
      });
    }
  }

  [[nodiscard]] int time_decimals() const { return times_.decimals; }

  job& add_job() {
    const std::int64_t one = power_of_ten(weights_.decimals);
    return jobs.emplace_back(job{.tardiness_weight = one, .earliness_weight = one});
  }

  /// `value` in the present units. Store it in `jobs` or `machines` before the next call, which
  /// may rescale them. `describe()` gives the place and the text of the value for a message.
  template <class Describe>
  std::int64_t scaled(std::optional<decimal> value, quantity kind, const Describe& describe) {
    if (!value) throw invalid_input(describe() + " is not a number");
    if (value->digits < 0 && kind != quantity::due) {
      throw invalid_input(describe() + " is negative; only a due date may be");
    }
    scale& unit = kind == quantity::weight ? weights_ : times_;
    if (const char* fault = admit(*value, unit)) throw limit_exceeded(describe() + fault);
    return value->digits;
  }

  /// Gives `value` to a term of `owner`, which is one of `jobs`. The rest is as for `scaled`.
  template <class Describe>
  void set_term(const job& owner, const term_field& field, std::optional<decimal> value,
                const Describe& describe) {
    const std::int64_t whole =
        scaled(value, field.is_time ? quantity::time : quantity::weight, describe);
    terms_.resize(jobs.size());
    terms_[static_cast<std::size_t>(&owner - jobs.data())].*field.member = whole;
  }

  /// What a plant adds to `owner`, which is one of `jobs`.
  plant_job& plant_job_of(const job& owner) {
    plant_jobs.resize(jobs.size());
    return plant_jobs[static_cast<std::size_t>(&owner - jobs.data())];
  }

  /// `time`, which counts in `unit_length`, as a decimal. 20 minutes are no exact decimal number of
  /// hours: such a time is rounded by less than a second.
  template <class Describe>
  decimal in_unit(const fraction& time, const Describe& describe, rounding way) {
    if (const std::optional<decimal> exact = time.exact()) return *exact;
    const bool up = way == rounding::up;
    if (!std::exchange(up ? rounded_up_ : rounded_down_, true)) {
      warnings.push_back(
          message({describe(), " gives no exact decimal number of ",
                   unit_length ? unit_name(*unit_length) : "units", "; such times are rounded ",
                   up ? "up" : "down", ", by less than a second"}));
    }
    const milliseconds unit = unit_length.value_or(std::chrono::hours(1));
    int places = 0;
    while (unit >= power_of_ten(places) * std::chrono::seconds(1)) ++places;
    return time.rounded(places, up);
  }

  /// The time of a moment, which needs `start`.
  decimal time_of(local_seconds moment, rounding way) {
    return in_unit(
        fraction(milliseconds(moment - start.value()).count(), unit_length.value().count()),
        [&] { return "the time from the start to " + moment_text(moment); }, way);
  }

  /// Adds a break to `owner`, which is one of `machines`. The rest is as for `scaled`.
  template <class Describe>
  void add_break(machine& owner, decimal from, decimal to, const Describe& describe) {
    time_span& added = owner.breaks.emplace_back();
    added.from = scaled(from, quantity::due, describe);
    added.to = scaled(to, quantity::due, describe);
  }

  /// Gives its number for a name to each job and machine that has none, as `instance` would.
  void fill_in_names() {
    if (machines.empty()) machines.resize(jobs.front().times.size());
    const auto fill = [](auto& all) {
      for (std::size_t i = 0; i < all.size(); ++i) {
        if (all[i].name.empty()) all[i].name = std::to_string(i + 1);
      }
    };
    fill(jobs);
    fill(machines);
  }

  /// The instance's machines, and then as many for each line that has its own.
  [[nodiscard]] std::vector<machine*> all_machines() {
    std::vector<machine*> all;
    all.reserve(machines.size());
    for (machine& each : machines) all.push_back(&each);
    for (plant_line& line : lines) {
      for (machine& each : line.machines) all.push_back(&each);
    }
    return all;
  }

  /// If that is the name of one of several equal machines, such as "Pack 2", gives each of those an
  /// entry of its own.
  void single_out(std::string_view name) {
    if (plant_line* own = take_line(name); own != nullptr && own->machines.empty())
      own->machines = machines;
    for (machine_id k = 0; k < machines.size() && lines.empty(); ++k) {
      machine own = machines[k];
      const std::size_t count = std::exchange(own.count, 1);
      std::string_view rest = name;
      if (count == 1 || count > limits::lines || !take(rest, own.name + " ") || !all_digits(rest))
        continue;
      own.stage = stage_name(own);
      const auto at = static_cast<std::ptrdiff_t>(k);
      machines[k] = own;
      machines.insert(machines.begin() + at, count - 1, own);
      for (std::size_t i = 0; i < count; ++i)
        machines[k + i].name = message({own.name, " ", i + 1});
      for (job& each : jobs)
        each.times.insert(each.times.begin() + at, count - 1, ticks{each.times[k]});
      return;
    }
  }

  /// Those of that name, stage or number, or all for an empty name. One that a line has not named
  /// goes by the name of the instance's. "North: Saw" is that of one line.
  [[nodiscard]] std::vector<machine*> machines_named(std::string_view name) {
    std::vector<machine*> all = all_machines();
    if (plant_line* own = take_line(name)) {
      if (own->machines.empty())
        throw invalid_input("line " + own->name + " has no machines of its own");
      all.clear();
      all.reserve(own->machines.size());
      for (machine& each : own->machines) all.push_back(&each);
    }
    std::vector<machine*> found;
    const auto find = [&](const auto& fits) {
      for (std::size_t i = 0; i < all.size(); ++i) {
        const machine_id k = i % machines.size();
        if (fits(k, all[i]->name.empty() ? machines[k].name : all[i]->name))
          found.push_back(all[i]);
      }
      return !found.empty();
    };
    using text = const std::string&;
    if (find([&](machine_id, text own) { return name.empty() || own == name; }) ||
        find([&](machine_id, text own) { return lower(own) == lower(name); }) ||
        find([&](machine_id k, text) { return machines[k].stage == name; }) ||
        find([&](machine_id k, text) { return std::to_string(k + 1) == name; })) {
      return found;
    }
    std::string known;
    for (machine_id k = 0; k < std::min<std::size_t>(machines.size(), 20); ++k) {
      known += (k == 0 ? "" : ", ") + in_quotes(machines[k].name);
    }
    throw invalid_input("no machine is named " + in_quotes(name) + "; the machines are " + known);
  }

  /// Lists the jobs' families in the order in which they appear.
  void list_families() {
    std::unordered_set<std::string_view> seen;
    for (const job& each : jobs) {
      if (!each.family.empty() && seen.insert(each.family).second) families.push_back(each.family);
    }
  }

  instance_file finish(file_format format) && {
    if (!terms_.empty()) terms_.resize(jobs.size());
    if (!plant_jobs.empty()) plant_jobs.resize(jobs.size());
    instance_file file{.shop = validated(),
                       .units = {times_.decimals, weights_.decimals},
                       .format = format,
                       .notes = std::move(notes),
                       .warnings = std::move(warnings),
                       .terms = std::move(terms_),
                       .shifts_until = shifts_until,
                       .lines = std::move(lines),
                       .plant_jobs = std::move(plant_jobs),
                       .overtaking = overtaking,
                       .other_columns = std::move(other_columns)};
    if (start) file.calendar = calendar{*start, unit_length.value()};
    check_terms(file);
    return file;
  }

 private:
  struct scale {
    int decimals = 0;
    std::int64_t largest = 1;
  };

  // Takes "LINE:" off the name of a machine.
  plant_line* take_line(std::string_view& name) {
    for (plant_line& each : lines) {
      if (!take(name, each.name + ":")) continue;
      name = trim(name);
      return &each;
    }
    return nullptr;
  }

  // An instance knows only whole numbers, and quotes those of breaks and lag limits.
  instance validated() {
    try {
      return instance(std::move(jobs), std::move(machines), std::move(families));
    } catch (const invalid_input& fault) {
      const std::string cause = fault.what();
      const bool has_times = contains(cause, ": the break") || contains(cause, "its maximum");
      if (times_.decimals == 0 || !has_times) throw;
      throw invalid_input(cause + " (in steps of " + decimal_text(1, times_.decimals) + ")");
    }
  }

  // Brings `value` and everything stored to one scale, or says why that cannot be.
  const char* admit(decimal& value, scale& unit) {
    static_assert(limits::decimals == 9 && limits::value == power_of_ten(15));
    if (value.places > limits::decimals) return " is past the limit of 9 decimals; round it";
    if (std::abs(value.digits) > limits::value) return " is past the limit of 15 digits";
    if (value.places != unit.decimals) {
      const bool finer = value.places > unit.decimals;
      const std::int64_t factor = power_of_ten(std::abs(value.places - unit.decimals));
      std::int64_t& growing = finer ? unit.largest : value.digits;
      if (std::abs(growing) > limits::value / factor) {
        return " and the other values together pass the limit of 15 digits; use fewer decimals";
      }
      growing *= factor;
      // At most `limits::decimals` times a scale, so reading stays linear.
      if (finer) for_each_value(unit, [&](std::int64_t& stored) { stored *= factor; });
      unit.decimals = std::max(unit.decimals, value.places);
    }
    unit.largest = std::max(unit.largest, std::abs(value.digits));
    return nullptr;
  }

  template <class Visit>
  void for_each_value(const scale& unit, const Visit& visit) {
    for (contract_terms& each : terms_) {
      for (const term_field& field : term_fields) {
        if (field.is_time == (&unit == &times_) && each.*field.member) visit(*(each.*field.member));
      }
    }
    if (&unit == &weights_) {
      for (job& each : jobs) {
        visit(each.tardiness_weight);
        visit(each.earliness_weight);
      }
      for (plant_job& each : plant_jobs) {
        if (each.rejection_cost) visit(*each.rejection_cost);
      }
      return;
    }
    const auto visit_all = [&](std::vector<ticks>& times) {
      for (ticks& time : times) {
        if (time != cannot_run) visit(time);
      }
    };
    const auto visit_given = [&](std::optional<ticks>& time) {
      if (time) visit(*time);
    };
    for (plant_job& each : plant_jobs) {
      for (line_times& own : each.times_on) visit_all(own.times);
    }
    for (machine* each : all_machines()) {
      visit(each->ready);
      for (std::vector<ticks>& row : each->setups) visit_all(row);
      visit_all(each->first_setups);
      for (time_span& span : each->breaks) {
        visit(span.from);
        visit(span.to);
      }
    }
    for (job& each : jobs) {
      visit_all(each.times);
      visit_all(each.lags);
      visit_all(each.min_lags);
      for (std::optional<ticks>& lag : each.max_lags) visit_given(lag);
      visit_given(each.due);
      visit_given(each.deadline);
      visit(each.release);
    }
    for (std::vector<ticks>& row : own_setups) visit_all(row);
    visit_given(shifts_until);
  }

  std::vector<contract_terms> terms_;
  scale times_;
  scale weights_;
  bool rounded_up_ = false;
  bool rounded_down_ = false;
};

/// Runs `read`, and puts `place` before the message of what it throws.
template <class Read>
auto with_place(const std::string& place, const Read& read) {
  try {
    return read();
  } catch (const invalid_input& fault) {
    throw invalid_input(place + ": " + fault.what());
  } catch (const limit_exceeded& fault) {
    throw limit_exceeded(place + ": " + fault.what());
  }
}

}  // namespace flowshop::detail
