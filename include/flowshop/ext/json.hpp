#pragma once

// Reading JSON, with nlohmann-json 3.9 or later. Writing it (io/write_json.hpp) needs no library.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include <flowshop/ext/json/walk.hpp>
#include <flowshop/io/decimal.hpp>
#include <flowshop/io/encoding.hpp>
#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/model/limits.hpp>

namespace flowshop {
namespace detail {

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

class json_instance final : public json_walk {
 public:
  instance_file finish() && {
    if (shop_.jobs.empty()) throw invalid_input("\"jobs\" is missing or empty");
    return std::move(shop_).finish(file_format::json);
  }

 private:
  void visit(const json_value& value) override {
    if (depth() == 0) return;
    if (depth() == 1) {
      expect_key(0, "format|machines|jobs");
      if (key(0) != "format" && value.kind != json_kind::null) value.expect(json_kind::array);
    } else if (key(0) == "jobs") {
      depth() == 2 ? add_job(value) : set_job(value, shop_.jobs.back());
    } else {
      depth() == 2 ? add_machine(value) : set_machine(value, shop_.machines.back());
    }
  }

  void leave(const json_value& value) override {
    if (depth() != 2 || key(0) != "jobs") return;
    const job& last = shop_.jobs.back();
    const std::size_t machines =
        shop_.machines.empty() ? shop_.jobs.front().times.size() : shop_.machines.size();
    if (last.times.empty()) value.fail("needs \"times\", with one number per machine");
    if (last.times.size() != machines) {
      value.fail("has " + count_of(last.times.size(), "time") + " for " +
                 count_of(machines, "machine"));
    }
    if (!last.lags.empty() && last.lags.size() + 1 != machines) {
      value.fail("has " + count_of(last.lags.size(), "lag") +
                 ", but needs one per machine but the last");
    }
  }

  void add_job(const json_value& value) {
    value.expect(json_kind::object);
    check_size(shop_.jobs.size() + 1, shop_.jobs.empty() ? 1 : shop_.jobs.front().times.size());
    shop_.add_job();
  }

  void set_job(const json_value& value, job& into) {
    const std::string& field = key(2);
    std::vector<ticks>& list = field == "lags" ? into.lags : into.times;
    if (depth() > 3) {
      check_size(1, list.size() + 1);
      const ticks time = number(value, quantity::time);
      return list.push_back(time);
    }
    expect_key(2,
               "name|times|due|release|lags|tardiness_weight|earliness_weight|"
               "grace|fee|rate|cap|window");
    if (value.kind == json_kind::null) return;
    if (field == "times" || field == "lags") value.expect(json_kind::array);
    if (field == "name") into.name = name(value, job_names_);
    if (field == "due") into.due = number(value, quantity::due);
    if (field == "release") into.release = number(value, quantity::time);
    if (field == "tardiness_weight") into.tardiness_weight = number(value, quantity::weight);
    if (field == "earliness_weight") into.earliness_weight = number(value, quantity::weight);
    for (const term_field& term : term_fields) {
      if (field != to_string(term.role)) continue;
      value.expect(json_kind::number);
      shop_.set_term(into, term, parse_decimal(value.text), [&] { return value.describe(); });
    }
  }

  void add_machine(const json_value& value) {
    check_size(1, shop_.machines.size() + 1);
    shop_.machines.emplace_back();
    if (value.kind != json_kind::string) return value.expect(json_kind::object);
    shop_.machines.back().name = name(value, machine_names_);
  }

  void set_machine(const json_value& value, machine& into) {
    expect_key(2, "name|ready");
    if (value.kind == json_kind::null) return;
    if (key(2) == "name") into.name = name(value, machine_names_);
    if (key(2) == "ready") into.ready = number(value, quantity::time);
  }

  std::int64_t number(const json_value& value, quantity kind) {
    value.expect(json_kind::number);
    return shop_.scaled(parse_decimal(value.text), kind, [&] { return value.describe(); });
  }

  static std::string name(const json_value& value, std::unordered_set<std::string>& taken) {
    if (value.kind != json_kind::number) value.expect(json_kind::string);
    if (!value.text.empty() && !taken.emplace(value.text).second) {
      value.fail("stands twice; give each a name of its own");
    }
    return std::string(value.text);
  }

  instance_builder shop_;
  std::unordered_set<std::string> job_names_;
  std::unordered_set<std::string> machine_names_;
};

/// Other keys are passed over, since later releases may add to a result.
class json_sequence final : public json_walk {
 public:
  std::vector<std::string> names;

 private:
  void visit(const json_value& value) override {
    if (depth() == 0 || key(0) != "sequence") return;
    if (depth() == 1) return value.expect(json_kind::array);
    if (value.kind != json_kind::number) value.expect(json_kind::string);
    check_size(names.size() + 1, 1);
    names.emplace_back(value.text);
  }
};

}  // namespace detail

/// The reader of "flowshop/1" instances, for `read_options::json`.
[[nodiscard]] inline instance_file json_reader(std::string_view text) {
  detail::json_format_check("flowshop").run(text);
  detail::json_instance reader;
  reader.run(text);
  return std::move(reader).finish();
}

/// The job names in the "sequence" of a "flowshop-result/1" file, for `read_sequence`.
[[nodiscard]] inline std::vector<std::string> json_sequence_reader(std::string_view text) {
  detail::json_format_check("flowshop-result").run(text);
  detail::json_sequence reader;
  reader.run(text);
  if (reader.names.empty()) throw invalid_input("\"sequence\" is missing or empty");
  return std::move(reader.names);
}

}  // namespace flowshop

#pragma pop_macro("max")
#pragma pop_macro("min")
