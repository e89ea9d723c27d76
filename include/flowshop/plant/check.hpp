#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <flowshop/model/order.hpp>
#include <flowshop/model/plan.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/plant/plant_rules.hpp>
#include <flowshop/plant/stages/stage_check.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/timing/check.hpp>

namespace flowshop {
namespace detail {

/// The plan that a timetable follows. Its lines and jobs must be the plant's.
inline plan plan_of(const plant_rules& rules, const schedule& table) {
  plan found{.lines = std::vector<std::vector<job_id>>(rules.sequence_count())};
  if (rules.has_overtaking()) found.lines = rows_by_machine(*rules.stages(), table);
  for (std::vector<job_id>& own : found.lines) {
    for (job_id& row : own) row = table[row].job;
  }
  plain_vector<unsigned char> accepted(rules.shop().job_count());
  for (const scheduled_job& row : table) {
    if (!rules.has_overtaking()) found.lines[row.line].push_back(row.job);
    accepted[row.job] = 1;
  }
  for (job_id j = 0; j < accepted.size(); ++j) {
    if (accepted[j] == 0) found.rejected.push_back(j);
  }
  return found;
}

/// The rows of each line.
inline std::vector<schedule> split_by_line(const plant_rules& rules, const schedule& table) {
  std::vector<schedule> parts(rules.line_count());
  for (const scheduled_job& row : table) parts[row.line].push_back(row);
  return parts;
}

inline const char* sequence_kind(const plant_rules& rules) {
  return rules.has_overtaking() ? "machine" : "line";
}

/// Throws `invalid_input` unless the plan has the plant's lines. Leaves its jobs in `all`, where
/// the rejected ones come last.
inline void list_jobs(const plant_rules& rules, const plan& given, std::vector<job_id>& all) {
  if (given.lines.size() != rules.line_count()) {
    fail<invalid_input>({"the plan has sequences for ", given.lines.size(), " ",
                         sequence_kind(rules), "s, and the plant has ", rules.line_count()});
  }
  all.clear();
  for (const std::vector<job_id>& own : given.lines) all.insert(all.end(), own.begin(), own.end());
  all.insert(all.end(), given.rejected.begin(), given.rejected.end());
}

/// The first job of a plan, which names each known job once at most, that is in the wrong place.
inline std::optional<std::string> find_misplaced(const plant_rules& rules, const plan& given) {
  const instance& shop = rules.shop();
  const std::size_t nowhere = rules.line_count() + 1;
  plain_vector<std::size_t> line_of(shop.job_count(), nowhere);
  for (const job_id job : given.rejected) {
    if (!rules.may_reject(job)) {
      return message({"job ", shop.jobs()[job].name, " is left out, but must be accepted"});
    }
    line_of[job] = rules.line_count();
  }
  for (std::size_t l = 0; l < rules.line_count(); ++l) {
    for (const job_id job : given.lines[l]) line_of[job] = l;
  }
  for (std::size_t l = 0; l < rules.line_count(); ++l) {
    for (const job_id job : given.lines[l]) {
      const std::string& name = shop.jobs()[job].name;
      for (const job_id before : shop.predecessors(job)) {
        if (line_of[before] == l || line_of[before] == nowhere) continue;
        return message({"job ", name, " must come after job ", shop.jobs()[before].name,
                        ", which is not on line ", rules.name(l)});
      }
      if (!rules.may_run(job, l)) {
        return message({"job ", name, " cannot run on ", sequence_kind(rules), " ", rules.name(l)});
      }
    }
  }
  return std::nullopt;
}

/// `find_fault`, deadlines aside.
inline std::optional<std::string> find_timing_fault(const plant_rules& rules,
                                                    const schedule& table) {
  std::vector<job_id> jobs;
  for (const scheduled_job& row : table) {
    if (row.line >= rules.line_count()) {
      return message(
          {"a job is on line ", row.line, ", but lines run from 0 to ", rules.line_count() - 1});
    }
    jobs.push_back(row.job);
  }
  try {
    sequence_guard(rules.shop()).check(jobs);
  } catch (const invalid_input& fault) {
    return fault.what();
  }
  if (rules.has_overtaking()) {
    if (auto fault = find_stage_fault(*rules.stages(), table)) return fault;
    return find_misplaced(rules, {std::vector<std::vector<job_id>>(rules.line_count()),
                                  plan_of(rules, table).rejected});
  }
  if (auto fault = find_misplaced(rules, plan_of(rules, table))) return fault;
  const std::vector<schedule> parts = split_by_line(rules, table);
  for (std::size_t l = 0; l < parts.size(); ++l) {
    if (const auto fault = find_timing_fault(rules.line_at(l), parts[l])) {
      return message({"line ", rules.name(l), ": ", *fault});
    }
  }
  return std::nullopt;
}

}  // namespace detail

/// The first rule that a plant's timetable breaks, in words, or nothing. The jobs that it lacks
/// count as rejected.
[[nodiscard]] inline std::optional<std::string> find_fault(const plant_rules& rules,
                                                           const schedule& table) {
  if (auto fault = detail::find_timing_fault(rules, table)) return fault;
  for (const scheduled_job& row : table) {
    if (auto fault = detail::find_missed_deadline(rules.line_at(row.line).shop(), {&row, 1})) {
      return fault;
    }
  }
  return std::nullopt;
}

}  // namespace flowshop
