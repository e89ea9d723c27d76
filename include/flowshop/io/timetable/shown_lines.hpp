#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <flowshop/io/timetable/parts.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/plant/check.hpp>
#include <flowshop/plant/plant_rules.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// What a timetable belongs to, for the writers: one line, or a plant. That must outlive this.
class shown_lines {
 public:
  /// It then has no `rules`.
  explicit shown_lines(const instance& shop) : first_(&shop) {}
  explicit shown_lines(const line& rules) : first_(&rules.shop()), only_(&rules) {}
  explicit shown_lines(const plant_rules& rules) : plant(&rules), first_(&rules.shop()) {}

  /// Those of an evaluator of either.
  template <class Evaluator>
  static shown_lines of(const Evaluator& model) {
    if constexpr (requires { model.rules().line_count(); }) {
      return shown_lines(model.rules());
    } else {
      return shown_lines(model.shop());
    }
  }

  /// Null unless each machine has an order of its own.
  [[nodiscard]] const stage_rules* stages() const {
    return plant == nullptr ? nullptr : plant->stages();
  }
  [[nodiscard]] std::size_t count() const { return has_lines() ? plant->line_count() : 1; }
  [[nodiscard]] const instance& shop(std::size_t line = 0) const {
    return has_lines() ? plant->line_at(line).shop() : *first_;
  }
  /// Not with `stages`.
  [[nodiscard]] const line& rules(const scheduled_job& row) const {
    return plant == nullptr ? *only_ : plant->line_at(row.line);
  }
  [[nodiscard]] const job& data(const scheduled_job& row) const {
    return shop(row.line).jobs()[row.job];
  }

  /// The machines are those of the first line or stage, then of the second, and so on.
  [[nodiscard]] std::size_t machine_count() const {
    return stages() != nullptr ? stages()->machine_count() : count() * first_->stage_count();
  }
  /// The job's at stage `k`, or `machine_place::skipped`.
  [[nodiscard]] std::size_t machine_of(const scheduled_job& row, std::size_t k) const {
    return stages() != nullptr ? row.places[k].machine : (row.line * first_->stage_count()) + k;
  }
  [[nodiscard]] bool visits(const scheduled_job& row, std::size_t k) const {
    return machine_of(row, k) != machine_place::skipped;
  }
  [[nodiscard]] std::size_t stage_of(std::size_t machine) const {
    return stages() != nullptr ? stages()->group_of(machine).stage
                               : machine % first_->stage_count();
  }
  [[nodiscard]] std::size_t line_of(std::size_t machine) const {
    return stages() != nullptr ? 0 : machine / first_->stage_count();
  }
  [[nodiscard]] const machine& machine_data(std::size_t index) const {
    if (stages() != nullptr) return stages()->data_of(index);
    return shop(line_of(index)).machines()[stage_of(index)];
  }
  /// Without that of its line.
  [[nodiscard]] const std::string& machine_name(std::size_t index) const {
    return stages() != nullptr ? stages()->names[index] : machine_data(index).name;
  }
  [[nodiscard]] std::vector<const machine*> machines() const {
    std::vector<const machine*> all;
    all.reserve(machine_count());
    for (std::size_t m = 0; m < machine_count(); ++m) all.push_back(&machine_data(m));
    return all;
  }

  /// By machine, the indices of the table's rows in the order of their operations.
  [[nodiscard]] std::vector<std::vector<job_id>> rows_by_machine(const schedule& table) const {
    if (stages() != nullptr) return detail::rows_by_machine(*stages(), table);
    std::vector<std::vector<job_id>> rows(machine_count());
    for (job_id i = 0; i < table.size(); ++i) {
      for (std::size_t k = 0; k < first_->stage_count(); ++k)
        rows[machine_of(table[i], k)].push_back(i);
    }
    return rows;
  }

  /// The job's work at stage `k`; 0 if it skips that.
  [[nodiscard]] ticks time(const scheduled_job& row, std::size_t k) const {
    if (stages() == nullptr) return data(row).times[k];
    return visits(row, k) ? stages()->group_of(machine_of(row, k)).times[row.job] : 0;
  }
  /// For how long breaks interrupt it.
  [[nodiscard]] ticks paused_time(const scheduled_job& row, std::size_t k) const {
    return row.end[k] - row.start[k] - time(row, k);
  }

  /// Whether `test(instance)` holds on any line.
  template <class Test>
  [[nodiscard]] bool any(const Test& test) const {
    for (std::size_t l = 0; l < count(); ++l) {
      if (test(shop(l))) return true;
    }
    return false;
  }

  [[nodiscard]] std::vector<job_id> rejected(const schedule& table) const {
    return plant == nullptr ? std::vector<job_id>() : plan_of(*plant, table).rejected;
  }

  const plant_rules* plant = nullptr;

 private:
  [[nodiscard]] bool has_lines() const { return plant != nullptr && !plant->has_overtaking(); }

  const instance* first_;
  const line* only_ = nullptr;
};

}  // namespace flowshop::detail
