#pragma once

#include <memory>

#include <flowshop/model/capability.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/timing/models.hpp>
#include <flowshop/timing/stepwise.hpp>

namespace flowshop::detail {

/// A timing model with its type erased, to build a `line` from. The model must outlive it.
struct line_source {
  using delay = ticks (*)(const void* timing, const instance&, job_id, machine_id);

  template <class Timing>
  line_source([[maybe_unused]] const instance& shop, const Timing& given)
      : timing(&given), waits(waits_of<Timing>()) {
    static_assert(require_timing<Timing>());
    if constexpr (stepwise_timing<Timing>) {
      steps = std::make_shared<const inlined_stepper<Timing>>(std::make_shared<const Timing>(given),
                                                              shop, 1);
      declared = declared_by(given);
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
    }
  }

  const void* timing;
  waiting waits;
  delay pause = nullptr;
  delay setup = nullptr;
  std::shared_ptr<const stepper> steps;  ///< Only of a stepwise model.
  capability declared = capability::none;
};

}  // namespace flowshop::detail
