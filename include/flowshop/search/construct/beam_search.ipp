#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>

#include <flowshop/model/error.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/construct/beam/beam_runner.hpp>
#include <flowshop/search/construct/orders.hpp>
#include <flowshop/search/portfolio/enlist.hpp>
#include <flowshop/search/working_time.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {
namespace detail {

/// Where costs hang on idle time, as with tight due dates, a beam beats iterated greedy by far;
/// where they hang on the due dates it is the other way round. So its outlook is good if its last
/// pass reached the best cost.
template <class Cost>
class beam_method final : public search_method<Cost> {
 public:
  using guide_factory = std::unique_ptr<beam_guide> (*)(any_evaluator<Cost>&);

  beam_method(const beam_search& settings, guide_factory guide)
      : search_method<Cost>("beam_search", method_role::explore),
        settings_(settings),
        guide_(guide) {}

  beam_runner<Cost>& runner(search_context<Cost>& context) {
    if (!runner_) runner_.emplace(context, settings_.memory_limit, guide_(context.evaluator()));
    return *runner_;
  }

  void step(search_context<Cost>& context, double /*effort*/) override {
    beam_runner<Cost>& beam = runner(context);
    const Cost to_beat = context.best().cost;
    const Cost reached =
        settings_.width ? beam.pass(std::min(*settings_.width, beam.widest())) : beam.widest_pass();
    leads_ = reached <= to_beat;
  }

  method_bid bid(search_context<Cost>& /*context*/, double /*effort_left*/) override {
    return {leads_ ? method_outlook::good : method_outlook::poor};
  }

 private:
  beam_search settings_;
  guide_factory guide_;
  std::optional<beam_runner<Cost>> runner_;
  bool leads_ = false;
};

template <model_kinds Kinds, class Cost>
void run_beam(const beam_search& settings, search_context<Cost>& context) {
  context.offer(priority_order(context.evaluator()));
  if (context.should_stop()) return;
  beam_runner<Cost> beam(context, settings.memory_limit, make_guide<Kinds>(context.evaluator()));
  const std::size_t last = std::min(settings.width.value_or(beam.widest()), beam.widest());
  constexpr std::size_t growth = 4;
  constexpr double narrow_share = 0.2;
  const auto narrow_passes = [&] {
    for (std::size_t nodes = 1; growth * nodes <= last && !context.should_stop(); nodes *= growth) {
      beam.pass(nodes);
    }
  };
  if (settings.width) {
    narrow_passes();
    beam.pass(last);
    return;
  }
  with_default_limit(context, default_time(context.evaluator().shop()), [&] {
    with_share(context, narrow_share, narrow_passes);
    beam.widest_pass();
  });
}

}  // namespace detail

template <class Cost, detail::model_kinds Kinds>
void beam_search::enlist(method_roster<Cost>& roster) const {
  if (width == 0U) detail::fail<invalid_input>({"the width of a beam must be 1 or more"});
  if (!detail::beam_runner<Cost>::applies(roster.context().evaluator())) return;
  auto& wide =
      roster.template add<detail::beam_method<Cost>>(*this, detail::make_guide<Kinds, Cost>);
  detail::add_method(
      roster, "beam_search", method_role::construct,
      [&wide](search_context<Cost>& context, double /*effort*/) { wide.runner(context).pass(1); });
}

template <class Cost, detail::model_kinds Kinds>
void beam_search::run(search_context<Cost>& context) const {
  if (width == 0U) detail::fail<invalid_input>({"the width of a beam must be 1 or more"});
  detail::require_stated(context.evaluator().line(), "beam search");
  context.evaluator().traits().require(capability::stable_prefixes, "beam search");
  if (!detail::beam_runner<Cost>::applies(context.evaluator())) {
    detail::fail<unsupported>({"beam search takes at most 20,000 jobs and a million operations"});
  }
  detail::search_in_working_time<Kinds.breaks>(
      context, [&](search_context<Cost>& on) { detail::run_beam<Kinds>(*this, on); });
}

}  // namespace flowshop
