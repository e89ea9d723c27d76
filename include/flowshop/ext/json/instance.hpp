#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include <flowshop/ext/json/walk.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/notation/dates.hpp>
#include <flowshop/io/notation/decimal.hpp>
#include <flowshop/io/notation/encoding.hpp>
#include <flowshop/io/reading/instance_builder.hpp>
#include <flowshop/model/limits.hpp>

namespace flowshop::detail {

inline void check_format(const json_value& value, std::string_view kind) {
  const std::string known = std::string(kind) + "/1";
  if (value.text == known) return;
  if (value.text.starts_with(std::string(kind) + "/")) {
    value.fail("is a format version that this release does not know; it reads \"" + known +
               "\", and a newer version needs a newer flowshop");
  }
  value.fail("must be \"" + known + "\"");
}

/// Only the "format" key, wherever it stands, since it explains whatever else would not fit.
class json_format_check final : public json_walk {
 public:
  explicit json_format_check(std::string_view kind) : kind_(kind) {}

 private:
  void visit(const json_value& value) override {
    if (depth() == 0) value.expect(json_kind::object);
    if (depth() == 1 && key(0) == "format") check_format(value, kind_);
  }

  std::string_view kind_;
};

inline local_seconds date_in(const json_value& value, day_edge edge, instance_builder& shop) {
  const std::optional<written_date> date = parse_date(value.text);
  const std::optional<local_seconds> when = date ? date->moment(std::nullopt, edge) : std::nullopt;
  if (!when) value.fail("must be a date such as \"2027-03-04T06:00\"");
  const auto said = [](const std::string& each) { return each.ends_with(zone_warning); };
  if (date->zoned && std::none_of(shop.warnings.begin(), shop.warnings.end(), said)) {
    shop.warnings.push_back(value.describe() + zone_warning);
  }
  return *when;
}

/// Only "start" and "unit", wherever they stand, since the dates need them.
class json_calendar final : public json_walk {
 public:
  explicit json_calendar(instance_builder& into) : shop_(into) {}

 private:
  void visit(const json_value& value) override {
    if (depth() != 1 || value.kind == json_kind::null) return;
    if (key(0) == "start") {
      shop_.start = date_in(value, day_edge::beginning, shop_);
    } else if (key(0) == "unit") {
      shop_.unit_length = unit_named(lower(value.text));
      if (!shop_.unit_length) value.fail("must be a unit of time, such as \"minutes\"");
    }
  }

  instance_builder& shop_;
};

class json_instance final : public json_walk {
 public:
  instance_file read(std::string_view text) && {
    if (contains(text, "\"start\"") || contains(text, "\"unit\"")) json_calendar(shop_).run(text);
    if (shop_.start.has_value() != shop_.unit_length.has_value()) {
      throw invalid_input(R"("start" and "unit" go together; give both or neither)");
    }
    has_stages_key_ = contains(text, "\"stage\"");
    run(text);
    if (shop_.jobs.empty()) throw invalid_input("\"jobs\" is missing or empty");
    // Only set-ups need the families in an order.
    const auto is_set_up = [](const machine* each) {
      return !each->setups.empty() || !each->first_setups.empty();
    };
    const std::vector<machine*> machines = shop_.all_machines();
    if (shop_.families.empty() && std::none_of(machines.begin(), machines.end(), is_set_up)) {
      shop_.list_families();
    }
    if (has_plant_key_) shop_.plant_jobs.resize(shop_.jobs.size());
    return std::move(shop_).finish(file_format::json);
  }

 private:
  void visit(const json_value& value) override {
    if (depth() == 0) return;
    if (depth() == 1) {
      expect_key(0, "format|machines|jobs|families|start|unit|lines|overtaking");
      if (key(0) == "overtaking" && value.kind != json_kind::null) {
        value.expect(json_kind::boolean);
        shop_.overtaking = value.text == "true";
        has_plant_key_ = true;
      }
      if (key(0) == "lines") set_lines(value);
      const bool list = is_one_of(key(0), "machines|jobs|families");
      if (list && value.kind != json_kind::null) value.expect(json_kind::array);
    } else if (key(0) == "families") {
      check_size(shop_.families.size() + 1, 1);
      shop_.families.push_back(name(value, family_names_));
    } else if (key(0) == "jobs") {
      if (depth() == 2) return add_job(value);
      depth() == 3 ? set_job(value, shop_.jobs.back()) : add_to_job(value, shop_.jobs.back());
    } else if (key(0) == "lines" && depth() < 4) {
      depth() == 2 ? add_line(value) : set_line(value, shop_.lines.back());
    } else {
      std::vector<machine>& all = key(0) == "lines" ? shop_.lines.back().machines : shop_.machines;
      if (depth() == machine_level()) return add_machine(value, all);
      depth() == machine_level() + 1 ? set_machine(value, all.back())
                                     : add_to_machine(value, all.back());
    }
  }

  // The depth of a machine, which is also the level of its keys.
  [[nodiscard]] std::size_t machine_level() const { return key(0) == "lines" ? 4 : 2; }
  std::unordered_set<std::string>& machine_names() {
    return key(0) == "lines" ? own_machine_names_ : machine_names_;
  }

  void set_lines(const json_value& value) {
    if (value.kind == json_kind::null || value.kind == json_kind::array) return;
    const decimal count = parse_decimal(value.text).value_or(decimal{});
    if (value.kind != json_kind::number || count.digits < 1 || count.places > 0) {
      value.fail("must be a list of lines, or their number from 1 on");
    }
    with_place(value.describe(), [&] { check_line_count(static_cast<std::size_t>(count.digits)); });
    shop_.lines.resize(static_cast<std::size_t>(count.digits));
  }

  void add_line(const json_value& value) {
    check_line_count(shop_.lines.size() + 1);
    shop_.lines.emplace_back();
    own_machine_names_.clear();
    if (value.kind != json_kind::string) return value.expect(json_kind::object);
    shop_.lines.back().name = name(value, line_names_);
  }

  void set_line(const json_value& value, plant_line& into) {
    expect_key(2, "name|machines");
    if (value.kind == json_kind::null) return;
    if (key(2) == "machines") return value.expect(json_kind::array);
    into.name = name(value, line_names_);
  }

  void add_times_on(const json_value& value, std::vector<line_times>& into) {
    if (depth() == 4) {
      if (value.kind != json_kind::null) value.expect(json_kind::array);
      check_line_count(into.size() + 1);
      return into.push_back({.line = key(3)});
    }
    check_size(1, into.back().times.size() + 1);
    const ticks time = number(value, quantity::time);
    into.back().times.push_back(time);
  }

  void leave(const json_value& value) override {
    if (depth() == 0) return;
    const bool of_job = key(0) == "jobs";
    const bool of_machine = !of_job && depth() == machine_level() + 2;
    if (of_machine && key(machine_level()) == "breaks" && break_ends_ != 2) {
      value.fail("must be two times, [from, to]");
    }
    if (depth() == 1 && key(0) == "lines" && shop_.lines.empty()) value.fail("needs a line");
    if (of_job && depth() == 4 && key(2) == "times_on" &&
        shop_.plant_jobs.back().times_on.back().times.empty()) {
      value.fail("needs one number per machine, or null if the job cannot run there");
    }
    if (depth() != 2 || key(0) != "jobs") return;
    const job& last = shop_.jobs.back();
    const std::size_t machines =
        shop_.machines.empty() ? shop_.jobs.front().times.size() : shop_.machines.size();
    if (last.times.empty()) value.fail("needs \"times\", with one number per machine");
    if (last.times.size() != machines) {
      value.fail("has " + count_of(last.times.size(), "time") + " for " +
                 count_of(machines, "machine"));
    }
    if (!has_stages_key_) check_lags(value, last, machines);
  }

  // Where there may be stages, the instance checks them.
  static void check_lags(const json_value& value, const job& last, std::size_t machines) {
    for (const auto& [count, kind] :
         {std::pair{last.lags.size(), "lag"}, std::pair{last.min_lags.size(), "minimum lag"},
          std::pair{last.max_lags.size(), "maximum lag"}}) {
      if (count == 0 || count + 1 == machines) continue;
      value.fail("has " + count_of(count, kind) + ", but needs one per machine but the last");
    }
  }

  void add_job(const json_value& value) {
    value.expect(json_kind::object);
    check_size(shop_.jobs.size() + 1, shop_.jobs.empty() ? 1 : shop_.jobs.front().times.size());
    shop_.add_job();
  }

  void set_job(const json_value& value, job& into) {
    const std::string& field = key(2);
    expect_key(2,
               "name|times|due|release|lags|tardiness_weight|earliness_weight|"
               "grace|fee|rate|cap|window|family|min_lags|max_lags|deadline|after|"
               "times_on|rejection_cost");
    if (value.kind == json_kind::null) return;
    if (is_one_of(field, "times|lags|min_lags|max_lags|after")) value.expect(json_kind::array);
    if (field == "name") into.name = name(value, job_names_);
    if (field == "times_on") value.expect(json_kind::object);
    if (field == "rejection_cost") {
      const std::int64_t cost = number(value, quantity::weight);
      shop_.plant_job_of(into).rejection_cost = cost;
    }
    if (field == "family") into.family = words(value);
    if (field == "due") into.due = limit(value, day_edge::end);
    if (field == "deadline") into.deadline = limit(value, day_edge::end);
    if (field == "release") into.release = moment(value, quantity::time, day_edge::beginning);
    if (field == "tardiness_weight") into.tardiness_weight = number(value, quantity::weight);
    if (field == "earliness_weight") into.earliness_weight = number(value, quantity::weight);
    for (const term_field& term : term_fields) {
      if (field != to_string(term.role)) continue;
      value.expect(json_kind::number);
      shop_.set_term(into, term, parse_decimal(value.text), [&] { return value.describe(); });
    }
  }

  void add_to_job(const json_value& value, job& into) {
    const std::string& field = key(2);
    if (field == "after") return into.after.push_back(words(value));
    if (field == "times_on") return add_times_on(value, shop_.plant_job_of(into).times_on);
    if (field == "max_lags") {
      check_size(1, into.max_lags.size() + 1);
      std::optional<ticks>& most = into.max_lags.emplace_back();
      if (value.kind != json_kind::null) most = number(value, quantity::time);
      return;
    }
    std::vector<ticks>& list =
        field == "times" ? into.times : (field == "lags" ? into.lags : into.min_lags);
    check_size(1, list.size() + 1);
    const bool barred = field == "times" && value.kind == json_kind::null;
    list.push_back(barred ? cannot_run : number(value, quantity::time));
  }

  void add_machine(const json_value& value, std::vector<machine>& into) {
    check_size(1, into.size() + 1);
    into.emplace_back();
    if (value.kind != json_kind::string) return value.expect(json_kind::object);
    into.back().name = name(value, machine_names());
  }

  void set_machine(const json_value& value, machine& into) {
    const std::string& field = key(machine_level());
    expect_key(machine_level(),
               "name|ready|setups|first_setups|buffer|breaks|resumes|no_idle|stage|count");
    if (value.kind == json_kind::null) return;
    if (is_one_of(field, "setups|first_setups|breaks")) value.expect(json_kind::array);
    if (field == "name") into.name = name(value, machine_names());
    if (field == "ready") into.ready = moment(value, quantity::time, day_edge::beginning);
    if (field == "resumes" || field == "no_idle") {
      value.expect(json_kind::boolean);
      (field == "resumes" ? into.resumes : into.no_idle) = value.text == "true";
    }
    if (field == "buffer")
      into.buffer = whole(value, 0, "must be a whole number of places, from 0 on");
    if (field == "count")
      into.count = whole(value, 1, "must be a whole number of machines, from 1 on");
    if (field == "stage") into.stage = words(value);
    has_plant_key_ = has_plant_key_ || field == "count" || field == "stage";
  }

  static std::size_t whole(const json_value& value, std::int64_t least, const char* fault) {
    value.expect(json_kind::number);
    const decimal given = parse_decimal(value.text).value_or(decimal{-1, 0});
    if (given.digits < least || given.digits > limits::value || given.places > 0) value.fail(fault);
    return static_cast<std::size_t>(given.digits);
  }

  void add_to_machine(const json_value& value, machine& into) {
    const std::string& field = key(machine_level());
    if (field == "first_setups") return into.first_setups.push_back(number(value, quantity::time));
    if (depth() == machine_level() + 2) {
      value.expect(json_kind::array);
      break_ends_ = 0;
      if (field == "setups") into.setups.emplace_back();
      if (field == "breaks") into.breaks.emplace_back();
    } else if (field == "setups") {
      into.setups.back().push_back(number(value, quantity::time));
    } else if (break_ends_++ == 0) {
      into.breaks.back().from = limit(value, day_edge::beginning);
    } else {
      into.breaks.back().to = moment(value, quantity::due, day_edge::end);
    }
  }

  std::int64_t number(const json_value& value, quantity kind) {
    value.expect(json_kind::number);
    return shop_.scaled(parse_decimal(value.text), kind, [&] { return value.describe(); });
  }

  // A number or a date. What may not be negative counts as 0 before the start.
  ticks moment(const json_value& value, quantity kind, day_edge edge,
               rounding way = rounding::down) {
    if (value.kind != json_kind::string || !parse_date(value.text)) return number(value, kind);
    if (!shop_.start) throw date_without_start(value.describe() + " is a calendar date");
    local_seconds date = date_in(value, edge, shop_);
    if (kind == quantity::time) date = std::max(date, *shop_.start);
    return shop_.scaled(shop_.time_of(date, way), kind, [&] { return value.describe(); });
  }

  // A time by which work is to end.
  ticks limit(const json_value& value, day_edge edge) {
    return moment(value, quantity::due, edge, rounding::up);
  }

  static std::string words(const json_value& value) {
    if (value.kind != json_kind::number) value.expect(json_kind::string);
    return std::string(value.text);
  }

  static std::string name(const json_value& value, std::unordered_set<std::string>& taken) {
    std::string text = words(value);
    if (!text.empty() && !taken.insert(text).second) {
      value.fail("stands twice; give each a name of its own");
    }
    return text;
  }

  instance_builder shop_;
  std::unordered_set<std::string> job_names_;
  std::unordered_set<std::string> machine_names_;
  std::unordered_set<std::string> own_machine_names_;  // Of the last line.
  std::unordered_set<std::string> line_names_;
  std::unordered_set<std::string> family_names_;
  std::size_t break_ends_ = 0;
  bool has_stages_key_ = false;
  bool has_plant_key_ = false;  // Its result is then a plant's, even if it is one plain line.
};

}  // namespace flowshop::detail
