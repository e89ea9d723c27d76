#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/plant/stages/machine_group.hpp>
#include <flowshop/running/old_plan.hpp>

namespace flowshop::detail {

/// What is settled of a running plan: the operations that have begun, as long as they now are. On a
/// line that is also the rest of the jobs that have begun, since those stay first and in order.
class settled_past {
 public:
  /// With `idle`, a job that has begun on a line ends no sooner than was planned. Throws
  /// `invalid_input` for an operation that breaks a rule.
  settled_past(const old_plan& old, bool idle)
      : rows(old.completions.size()),
        sequences(old.sequences.size()),
        old_(old),
        lines_(old.lines) {
    for (std::size_t m = 0; m < sequences.size(); ++m) {
      const std::size_t k = lines_.stage_of(m);
      rules.push_back(lines_.stages() != nullptr
                          ? lines_.stages()->group_of(m)
                          : machine_group(lines_.shop(lines_.line_of(m)), k, k, m));
      frees.push_back(rules.back().ready);
      families.push_back(rules.back().families);
    }
    opens.assign(sequences.size(), old.now);
    if (lines_.stages() != nullptr) settle_stages();
    for (std::size_t l = 0; lines_.stages() == nullptr && l < lines_.count(); ++l)
      settle_line(l, idle);
  }

  /// Whether none of the job's operations is left to plan.
  [[nodiscard]] bool is_settled(job_id job) const {
    if (!old_.has_begun(job) || lines_.stages() == nullptr) return old_.has_begun(job);
    for (std::size_t k = 0; k < old_.stages; ++k) {
      if (old_.visits(job, k) && !old_.has_begun(job, k)) return false;
    }
    return true;
  }

  [[nodiscard]] machine_state state(std::size_t machine) const {
    return rules[machine].state_at(frees[machine], families[machine]);
  }

  schedule rows;  ///< By job, for those that have begun.
  // By machine: its rule and its settled jobs, when those leave it, the family of the last, and
  // when it may turn to a job that is not its successor.
  std::vector<machine_group> rules;
  std::vector<std::vector<job_id>> sequences;
  std::vector<ticks> frees;
  std::vector<std::size_t> families;
  std::vector<ticks> opens;
  /// False if it has fixed more than the past does, which a search could have done better.
  bool is_exact = true;

 private:
  [[noreturn]] static void refuse(const std::string& fault) {
    fail<invalid_input>(
        {"the past contradicts the file: ", fault,
         "; give it its actual start or, if it is still to be done, a start from now on"});
  }

  scheduled_job& row_of(job_id job) {
    scheduled_job& row = rows[job];
    row.job = job;
    for (std::vector<ticks>* times : {&row.start, &row.end, &row.leave}) times->resize(old_.stages);
    return row;
  }

  // A start in a break is left for the checker to find.
  [[nodiscard]] time_span begun(job_id job, std::size_t k) const {
    const old_plan::operation& own = old_.at(job, k);
    return {own.start, rules[own.machine].operation_from(own.start, job).to};
  }

  void add(std::size_t machine, job_id job, ticks leaves) {
    sequences[machine].push_back(job);
    frees[machine] = leaves;
    families[machine] = lines_.shop().family(job);
  }

  void settle_stages() {
    const stage_rules& shop = *lines_.stages();
    for (std::size_t m = 0; m < sequences.size(); ++m) {
      const std::size_t k = rules[m].stage;
      for (const job_id job : old_.sequences[m]) {
        if (!old_.has_begun(job, k)) break;
        scheduled_job& row = row_of(job);
        const time_span own = begun(job, k);
        if (const auto fault = find_operation_fault(shop, m, frees[m], families[m], job, own)) {
          refuse(*fault);
        }
        if (own.from < arrival_at(shop, row, k)) {
          refuse(message({"job ", shop.shop.jobs()[job].name, " starts on machine ", shop.names[m],
                          " before it has arrived there"}));
        }
        row.start[k] = own.from;
        row.end[k] = own.to;
        row.places.resize(old_.stages);
        row.places[k] = {m, sequences[m].size()};
        add(m, job, own.to);
      }
    }
  }

  void settle_line(std::size_t index, bool idle) {
    const line& timing = lines_.plant->line_at(index);
    require_stated(timing, "continuing a plan");
    const real_rules* real = real_rules_of(timing);
    const std::size_t first = index * old_.stages;
    schedule table;
    for (const job_id job : old_.sequences[first]) {
      if (!old_.has_begun(job)) break;
      scheduled_job& row = table.emplace_back(row_of(job));
      row.line = index;
      time_job(timing, row, idle && !timing.has(capability::rigid));
      for (machine_id k = 0; k < old_.stages; ++k) {
        row.leave[k] = row.end[k];
        if (real != nullptr) {
          row.leave[k] = time_of_leaving(*real, table, table.size() - 1, k);
        } else if (timing.waits() == waiting::on_machine && k + 1 < old_.stages) {
          row.leave[k] = row.start[k + 1] - timing.pause_before(job, k + 1);
        }
        add(first + k, job, row.leave[k]);
      }
      rows[job] = row;
    }
    if (const auto fault = find_timing_fault(timing, table)) refuse(*fault);
    for (machine_id k = 0; real != nullptr && !table.empty() && k + 1 < old_.stages; ++k) {
      // The search knows nothing of jobs that wait in a buffer, so it waits until they have left.
      const std::size_t places = real->stations[k].places;
      const ticks emptied = table.back().start[k + 1];
      if (places == 0 || places == station::unlimited ||
          emptied <= std::max(frees[first + k], old_.now))
        continue;
      opens[first + k] = emptied;
      is_exact = false;
    }
  }

  // The earliest operations from now on. One that would wait too long puts off the one before it.
  void time_job(const line& timing, scheduled_job& row, bool holds) {
    const job_id job = row.job;
    const real_rules* real = real_rules_of(timing);
    const std::size_t last = old_.stages - 1;
    std::vector<ticks> floors(old_.stages, old_.now);
    if (holds && !old_.has_begun(job, last)) {
      floors[last] = std::max(old_.now, old_.at(job, last).start);
      is_exact = false;
    }
    for (machine_id k = 0; k <= last; ++k) {
      const std::size_t m = (row.line * old_.stages) + k;
      const ticks least =
          real != nullptr ? real->cell(job, k, field::least) : timing.pause_before(job, k);
      const time_span own = old_.has_begun(job, k)
                                ? begun(job, k)
                                : rules[m].operation(state(m), job, lines_.shop().family(job),
                                                     std::max(floors[k], row.end[k - 1] + least));
      row.start[k] = own.from;
      row.end[k] = own.to;
      if (real == nullptr || k == 0 || old_.has_begun(job, k - 1)) continue;
      const ticks excess =
          own.from - row.end[k - 1] - std::min(real->cell(job, k, field::most), own.from);
      if (excess <= 0) continue;
      floors[k - 1] = row.start[k - 1] + (rules[m - 1].has_breaks() ? 1 : excess);
      k -= 2;
    }
  }

  const old_plan& old_;
  const shown_lines& lines_;
};

}  // namespace flowshop::detail
