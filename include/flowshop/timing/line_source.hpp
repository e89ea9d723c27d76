#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <type_traits>
#include <vector>

#include <flowshop/model/capability.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/timing/models.hpp>
#include <flowshop/timing/rules.hpp>
#include <flowshop/timing/stepwise.hpp>

namespace flowshop {

class line;

namespace detail {

struct line_source;
template <class>
struct line_access;

/// Adds the rules of rules.hpp to a line that has its delays. False if it is still declarative.
template <class = void>
bool add_real_rules(line& rules, const line_source& source);

/// One of those rules with its type erased.
template <class Rule, class Result, class... Arguments>
struct rule_source {
  template <class Timing>
  explicit rule_source(std::type_identity<Timing> /*of*/) {
    if constexpr (keeps<Timing, Rule>) {
      kept = true;
      using function = decltype(Rule::of(rule_part<Rule>(std::declval<Timing>())));
      if constexpr (!std::is_same_v<std::remove_cvref_t<function>, instance_only>) {
        ask = [](const void* erased, const instance& shop, Arguments... arguments) -> Result {
          return Rule::of(rule_part<Rule>(*static_cast<const Timing*>(erased)))(shop, arguments...);
        };
      }
    } else if constexpr (requires { requires stepwise_timing<Timing> && Timing::keeps_rules; }) {
      kept = true;
    }
  }

  bool kept = false;
  Result (*ask)(const void* timing, const instance&, Arguments...) = nullptr;
};

/// A timing model with its type erased, to build a `line` from. The model must outlive it.
struct line_source {
  using delay = ticks (*)(const void* timing, const instance&, job_id, machine_id);

  template <class Timing>
  line_source(const instance& shop, const Timing& given)
      : timing(&given),
        asked(&shop),
        waits(waits_of<Timing>()),
        changeovers(std::type_identity<Timing>{}),
        lags(std::type_identity<Timing>{}),
        buffers(std::type_identity<Timing>{}),
        breaks(std::type_identity<Timing>{}) {
    static_assert(require_timing<Timing>());
    if constexpr (stepwise_timing<Timing>) {
      steps = std::make_shared<const inlined_stepper<Timing>>(std::make_shared<const Timing>(given),
                                                              shop, 1);
      declared = declared_by(given);
      probe = line_access<std::enable_if_t<stepwise_timing<Timing>>>::probe;
    } else {
      if constexpr (any_pause<Timing>) {
        pause = [](const void* erased, const instance& of, job_id j, machine_id k) {
          return static_cast<ticks>(
              pause_part(*static_cast<const Timing*>(erased)).pause(of, j, k));
        };
      }
      if constexpr (any_setup<Timing>) {
        setup = [](const void* erased, const instance& of, job_id j, machine_id k) {
          return static_cast<ticks>(
              setup_part(*static_cast<const Timing*>(erased)).setup(of, j, k));
        };
      }
      if constexpr (keeps_any<Timing>) add_rules = add_real_rules<>;
      keeps_no_idle = based_on<Timing, no_idle> || based_on<Timing, keeps_marks>;
      never_idles = based_on<Timing, no_idle> && !shop.has_no_idle();
    }
    keeps_no_idle |= steps != nullptr && breaks.kept;
  }

  /// Standard timing, whatever rules the instance has.
  static line_source ignoring_rules(const instance& shop) {
    static constexpr standard plain;
    line_source source(shop, plain);
    source.changeovers.kept = source.lags.kept = source.buffers.kept = source.breaks.kept = true;
    source.keeps_no_idle = true;
    return source;
  }

  const void* timing;
  const instance* asked;  ///< What the model's functions are shown.
  waiting waits;
  delay pause = nullptr;
  delay setup = nullptr;
  rule_source<setup_rule, ticks, std::optional<std::size_t>, std::size_t, machine_id> changeovers;
  rule_source<lag_rule, lag_limits, job_id, machine_id> lags;
  rule_source<buffer_rule, std::optional<std::size_t>, machine_id> buffers;
  rule_source<break_rule, std::vector<time_span>, machine_id> breaks;
  bool (*add_rules)(line&, const line_source&) = nullptr;
  std::shared_ptr<const stepper> steps;                ///< Only of a stepwise model.
  void (*probe)(line&, const line_source&) = nullptr;  ///< Likewise, so no other compiles it.
  capability declared = capability::none;
  bool keeps_no_idle = false;  ///< The machines' marks.
  bool never_idles = false;    ///< All machines, without a mark.
  /// If set, a real line tells it each job's completion if that goes first, as soon as it knows.
  const callback<void(job_id, ticks)>* on_alone = nullptr;
};

}  // namespace detail
}  // namespace flowshop
