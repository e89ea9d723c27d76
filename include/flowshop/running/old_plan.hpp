#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include <flowshop/io/text.hpp>
#include <flowshop/io/timetable/shown_lines.hpp>
#include <flowshop/model/running_plan.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {

/// A timetable as the plan that is running at `now`.
[[nodiscard]] inline running_plan running_at(const plant_rules& rules, const schedule& table,
                                             ticks now) {
  const detail::shown_lines lines(rules);
  running_plan running{{}, now};
  const std::vector<std::vector<job_id>> rows = lines.rows_by_machine(table);
  for (std::size_t m = 0; m < rows.size(); ++m) {
    const std::size_t k = lines.stage_of(m);
    for (const job_id i : rows[m]) {
      running.operations.push_back({lines.data(table[i]).name,
                                    lines.count() == 1 ? "" : rules.name(table[i].line),
                                    lines.machine_name(m), table[i].start[k], table[i].end[k]});
    }
  }
  return running;
}

namespace detail {

/// An old plan by the ids of today's jobs and machines. Of what has not begun, it leaves out what
/// is there no more.
class old_plan {
 public:
  struct operation {
    std::size_t machine = machine_place::skipped;
    ticks start = 0;
  };

  /// Throws `invalid_input` for a past that today's plant cannot have had.
  old_plan(const plant_rules& rules, const running_plan& given)
      : lines(rules),
        now(given.now),
        stages(rules.shop().stage_count()),
        sequences(lines.machine_count()),
        successors(lines.machine_count()),
        completions(rules.shop().job_count()),
        operations_(rules.shop().job_count() * stages) {
    check_value(now, [] { return std::string("the time of now"); });
    for (job_id j = 0; j < completions.size(); ++j) jobs_.emplace(rules.shop().jobs()[j].name, j);
    std::vector<bool> followed(lines.machine_count());
    const auto& all = given.operations;
    const std::string first_line = all.empty() ? "" : all[0].line;
    std::unordered_set<std::string> gone;
    for (const job_id i :
         ordered_by(all.size(), [&](job_id a, job_id b) { return all[a].start < all[b].start; })) {
      const auto [job, machine] = find(all[i]);
      // On a line, the machines all go on with the first job that has not begun.
      const bool follows =
          all[i].start >= now && machine && (!job || rules.has_overtaking() || !has_begun(*job));
      if (follows && !followed[*machine]) successors[*machine] = job;
      if (follows) followed[*machine] = true;
      if (!jobs_.contains(all[i].job) && gone.insert(all[i].job).second)
        removed.push_back(all[i].job);
      if (lines.count() == 1 && all[i].start < now && all[i].line != first_line) {
        refuse(all[i], "the file has only one line");
      }
      if (job && machine) add(all[i], *job, *machine);
    }
    for (job_id j = 0; j < completions.size(); ++j) check_route(j);
  }

  [[nodiscard]] const operation& at(job_id job, std::size_t k) const {
    return operations_[(job * stages) + k];
  }
  [[nodiscard]] bool has_begun(job_id job, std::size_t k) const {
    return at(job, k).machine != machine_place::skipped && at(job, k).start < now;
  }
  [[nodiscard]] bool has_begun(job_id job) const { return has_begun(job, first_stage(job)); }
  [[nodiscard]] bool visits(job_id job, std::size_t k) const {
    return lines.stages() == nullptr || lines.stages()->visits(job, k);
  }

  shown_lines lines;
  ticks now;
  std::size_t stages;
  std::vector<std::vector<job_id>> sequences;     ///< By machine.
  std::vector<std::optional<job_id>> successors;  ///< By machine: the job that was to come next.
  std::vector<std::optional<ticks>> completions;  ///< By job.
  std::vector<std::string> removed;               ///< The jobs that today's book lacks.

 private:
  [[nodiscard]] std::size_t first_stage(job_id job) const {
    return lines.stages() == nullptr ? 0 : lines.stages()->first_stages[job];
  }

  [[noreturn]] static void refuse(const planned_operation& given, const char* cause) {
    fail<invalid_input>({"job ", given.job, " has begun on machine ", given.machine,
                         given.line.empty() ? "" : " of line ", given.line, ", but ", cause});
  }

  // A machine of another line may go by the name of the first line's. Case only breaks ties.
  [[nodiscard]] std::optional<std::size_t> find_machine(const planned_operation& given) const {
    std::size_t line = 0;
    const bool one = lines.count() == 1;
    while (!one && line < lines.count() && lines.plant->name(line) != given.line) ++line;
    const std::size_t count = lines.machine_count() / lines.count();
    const std::pair<std::size_t, bool> tries[] = {{line, true}, {0, true}, {line, false}};
    for (const auto& [named, exactly] : tries) {
      for (std::size_t m = 0; line < lines.count() && m < count; ++m) {
        const std::string& name = lines.machine_name((named * count) + m);
        if (exactly ? name == given.machine : lower(name) == lower(trim(given.machine)))
          return (line * count) + m;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::pair<std::optional<job_id>, std::optional<std::size_t>> find(
      const planned_operation& given) const {
    const bool begun = given.start < now;
    const std::optional<std::size_t> machine = find_machine(given);
    const auto found = jobs_.find(given.job);
    if (begun && found == jobs_.end())
      refuse(given, "the file has no such job; it cannot be removed");
    if (begun && !machine) refuse(given, "the file has no such machine");
    if (found == jobs_.end() || !machine) return {std::nullopt, machine};
    const job_id job = found->second;
    if (lines.stages() != nullptr ? lines.stages()->group_of(*machine).takes(job)
                                  : lines.plant->may_run(job, lines.line_of(*machine))) {
      return {job, machine};
    }
    if (begun) refuse(given, "by the file it cannot run there");
    return {std::nullopt, machine};
  }

  void add(const planned_operation& given, job_id job, std::size_t machine) {
    operation& own = operations_[(job * stages) + lines.stage_of(machine)];
    if (own.machine != machine_place::skipped) {
      fail<invalid_input>(
          {"the old plan has job ", given.job, " twice at the stage of machine ", given.machine});
    }
    own = {machine, given.start};
    sequences[machine].push_back(job);
    completions[job] = std::max(completions[job], given.end);
  }

  void check_route(job_id job) const {
    const instance& shop = lines.shop();
    const std::string& name = shop.jobs()[job].name;
    for (std::size_t k = 0, before = stages; k < stages; ++k) {
      if (!visits(job, k)) continue;
      const std::size_t last = std::exchange(before, k);
      if (last == stages || !has_begun(job, k)) continue;
      const bool same_line = has_begun(job, last) && lines.line_of(at(job, last).machine) ==
                                                         lines.line_of(at(job, k).machine);
      if (same_line) continue;
      fail<invalid_input>({"job ", name, " has begun on machine ",
                           lines.machine_name(at(job, k).machine), ", but not at ",
                           shop.stage_name(last), " before it"});
    }
    for (const job_id before : shop.predecessors(job)) {
      if (!has_begun(job) || has_begun(before)) continue;
      fail<invalid_input>(
          {"job ", name, " has begun, but must come after job ", shop.jobs()[before].name});
    }
  }

  std::vector<operation> operations_;  // By job, then stage.
  std::unordered_map<std::string, job_id> jobs_;
};

}  // namespace detail
}  // namespace flowshop
