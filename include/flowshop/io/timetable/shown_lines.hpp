#pragma once

#include <cstddef>
#include <vector>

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

  [[nodiscard]] std::size_t count() const { return plant == nullptr ? 1 : plant->line_count(); }
  [[nodiscard]] const instance& shop(std::size_t line = 0) const {
    return plant == nullptr ? *first_ : plant->line_at(line).shop();
  }
  [[nodiscard]] const line& rules(const scheduled_job& row) const {
    return plant == nullptr ? *only_ : plant->line_at(row.line);
  }
  [[nodiscard]] const job& data(const scheduled_job& row) const {
    return shop(row.line).jobs()[row.job];
  }

  /// Those of the first line, then of the second, and so on.
  [[nodiscard]] std::vector<const machine*> machines() const {
    std::vector<const machine*> all;
    for (std::size_t l = 0; l < count(); ++l) {
      for (const machine& each : shop(l).machines()) all.push_back(&each);
    }
    return all;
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
  const instance* first_;
  const line* only_ = nullptr;
};

}  // namespace flowshop::detail
