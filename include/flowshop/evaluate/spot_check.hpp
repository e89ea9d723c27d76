#pragma once

#include <algorithm>
#include <type_traits>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop::detail {

/// Throws `invalid_input` if a job's penalty is seen to fall as its deviation from `target` grows
/// from `first` to `last`. `sign` is 1 for lateness and -1 for earliness. It looks at every tick up
/// to 8, and from there on in steps of an eighth.
template <class Cost>
void spot_check_side(const any_evaluator<Cost>& model, job_id job, ticks target, ticks sign,
                     ticks first, ticks last) {
  Cost before = 0;
  for (ticks earlier = first, now = first; now <= last; earlier = now, now += 1 + (now / 8)) {
    const Cost cost = model.job_cost(job, target + (sign * now));
    // Doubles may wobble in their last bits.
    const Cost least = std::is_integral_v<Cost> ? before : before - (before / 1'000'000'000);
    if (!(cost >= least)) {
      fail<invalid_input>({"job ", model.shop().jobs()[job].name, ": it costs ", before,
                           " at deviation ", earlier, " and ", cost, " at ", now,
                           ", but a penalty must never fall"});
    }
    before = cost;
  }
}

/// A penalty that falls would make bounds and proofs wrong, unseen. This samples the penalties of
/// up to 32 jobs while `go_on()`, which is about the work of one scan of a neighbourhood.
template <class Cost>
void spot_check_penalties(const any_evaluator<Cost>& model, callback<bool()> go_on) {
  const model_traits& traits = model.traits();
  const bool custom = traits.objective == objective_kind::custom;
  if ((traits.degree && !custom) || !traits.has(capability::unimodal)) return;
  if (custom && !model.line().knows_earliest()) return;  // Samples could be at impossible times.
  const auto jobs = static_cast<job_id>(model.shop().job_count());
  for (job_id j = 0; j < jobs && go_on(); j += (jobs + 31) / 32) {
    // An objective that declares itself regular must not fall before its target either.
    const ticks target = custom && traits.regular ? 0 : model.target(j);
    const ticks least = model.line().earliest(j) - target;
    const ticks most = model.horizon() - target;
    spot_check_side(model, j, target, 1, std::max<ticks>(least, 0), most);
    if (!traits.regular) spot_check_side(model, j, target, -1, std::max<ticks>(-most, 0), -least);
  }
}

}  // namespace flowshop::detail
