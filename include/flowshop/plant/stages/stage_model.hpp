#pragma once

#include <cstddef>
#include <memory>
#include <utility>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/plant/stages/related_shops.hpp>
#include <flowshop/plant/stages/stage_rules.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// A shop of stages with its costs. A copy shares the tables.
template <class Cost>
struct stage_model {
  [[nodiscard]] const objective_costs<Cost>& costs() const { return relaxed->costs; }
  [[nodiscard]] const model_traits& traits() const { return relaxed->traits; }
  [[nodiscard]] bool is_makespan() const { return traits().has(capability::makespan); }

  /// Throws `unsupported` unless idle time, if any, is a matter of each last machine by itself.
  void require_exact_idle() const {
    if (!traits().idle) return;
    const std::size_t last = rules->stages.size() - 1;
    const char* obstacle = nullptr;
    if (traits().last_term) obstacle = "there is no weight on the makespan";
    if (!rules->stages[last].skippers.empty()) obstacle = "every job visits the last stage";
    if (std::ranges::any_of(rules->groups_at(last), &machine_group::has_breaks)) {
      obstacle = "the last stage has no breaks";
    }
    if (obstacle == nullptr) return;
    fail<unsupported>({"with parallel machines, skipped stages or overtaking, idle time can be ",
                       "inserted only if ", obstacle});
  }

  [[nodiscard]] stage_model on(const instance& other) const {
    stage_model copy = *this;
    copy.rules = std::make_shared<const stage_rules>(other);
    return copy;
  }

  /// Under makespan, where all machines share their breaks: the same in working time, which ranks
  /// plans alike. Otherwise this one.
  [[nodiscard]] stage_model without_calendar() const {
    const auto clock = is_makespan() ? shared_clock(*rules) : std::nullopt;
    return clock ? on(in_working_time(rules->shop, *clock)) : *this;
  }

  std::shared_ptr<const stage_rules> rules;
  /// Of the `relaxed_line`, with the shop's horizon.
  std::shared_ptr<const model<Cost>> relaxed;
  /// Of the shop without overtaking if it is a plain line, else of its `fluid_line`. Null if the
  /// timing model cannot keep that.
  std::shared_ptr<const model<Cost>> permutations;
  plain_vector<Cost> fees;  ///< By job; infinite if it must be accepted.
};

}  // namespace flowshop::detail
