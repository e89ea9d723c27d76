#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/ext/json/walk.hpp>
#include <flowshop/io/read_running_plan.hpp>
#include <flowshop/model/limits.hpp>

namespace flowshop::detail {

/// The operations in a result. Other keys are passed over.
class json_timetable final : public json_walk {
 public:
  written_timetable read(std::string_view text) && {
    run(text);
    for (const entry& job : jobs_) {
      const std::vector<std::string>& machines = machines_of(job);
      if (job.starts.size() != machines.size()) {
        fail<invalid_input>({"job ", job.name, " has ", count_of(job.starts.size(), "start"),
                             " for ", count_of(machines.size(), "machine")});
      }
      for (std::size_t k = 0; k < machines.size(); ++k) {
        if (machines[k].empty() && job.starts[k].empty()) continue;
        found_.operations.push_back({job.name, job.line, machines[k], job.starts[k],
                                     k < job.ends.size() ? job.ends[k] : ""});
      }
    }
    return std::move(found_);
  }

 private:
  // A job or a line.
  struct entry {
    std::string name;
    std::string line;
    std::vector<std::string> machines;
    std::vector<std::string> starts;
    std::vector<std::string> ends;
  };

  [[nodiscard]] const std::vector<std::string>& machines_of(const entry& job) const {
    if (!job.machines.empty()) return job.machines;
    const auto line = std::ranges::find(lines_, job.line, &entry::name);
    return line == lines_.end() ? machines_ : line->machines;
  }

  void visit(const json_value& value) override {
    if (depth() == 0) return;
    if (key(0) == "start") found_.start = word(value);
    if (key(0) == "unit") found_.unit = word(value);
    if (key(0) == "machines") add(value, 1, machines_);
    if (key(0) == "jobs") visit_entry(value, jobs_);
    if (key(0) == "lines") visit_entry(value, lines_);
  }

  void visit_entry(const json_value& value, std::vector<entry>& entries) const {
    if (depth() == 1) return value.expect(json_kind::array);
    if (depth() == 2) {
      value.expect(json_kind::object);
      check_size(entries.size() + 1, 1);
      entries.emplace_back();
      return;
    }
    entry& own = entries.back();
    if (key(2) == "name") own.name = word(value);
    if (key(2) == "line") own.line = word(value);
    if (is_one_of(key(2), "machine|machines")) add(value, 3, own.machines);
    if (key(2) == "start") add(value, 3, own.starts);
    if (key(2) == "end") add(value, 3, own.ends);
  }

  static std::string word(const json_value& value) {
    if (value.kind != json_kind::number) value.expect(json_kind::string);
    return std::string(value.text);
  }

  void add(const json_value& value, std::size_t list_depth, std::vector<std::string>& words) const {
    if (depth() == list_depth) return value.expect(json_kind::array);
    words.push_back(value.kind == json_kind::null ? "" : word(value));
  }

  written_timetable found_;
  std::vector<std::string> machines_;
  std::vector<entry> lines_;
  std::vector<entry> jobs_;
};

}  // namespace flowshop::detail
