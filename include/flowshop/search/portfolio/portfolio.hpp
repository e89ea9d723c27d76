#pragma once

#include <tuple>
#include <utility>

#include <flowshop/search/context.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/search/portfolio/enlist.hpp>
#include <flowshop/search/portfolio/method.hpp>
#include <flowshop/support/callback.hpp>

namespace flowshop {
namespace detail {

template <class Cost, bool Breaks = true>
void run_portfolio(search_context<Cost>& context, callback<void(method_roster<Cost>&)> enlist);

template <class Cost>
void run_portfolio(search_context<Cost, plan>& context,
                   callback<void(method_roster<Cost, plan>&)> enlist);

}  // namespace detail

/// A search that shares its budget among the methods of the searches listed, as `automatic` does,
/// and compiles only those: `portfolio{neh{}, iterated_greedy{}, my_search{}}`. A part either has
/// `template <class Cost> void enlist(method_roster<Cost>&) const`, or is any search policy, which
/// then takes the turns for improving.
template <class... Searches>
class portfolio {
 public:
  explicit portfolio(Searches... searches) : searches_(std::move(searches)...) {}

  template <class Cost, detail::model_kinds Kinds = detail::model_kinds{}>
  void enlist(method_roster<Cost>& roster) const {
    std::apply([&](const auto&... each) { (detail::enlist<Kinds>(each, roster), ...); }, searches_);
  }

  template <class Cost, detail::model_kinds Kinds = detail::model_kinds{}>
  void run(search_context<Cost>& context) const {
    detail::run_portfolio<Cost, Kinds.breaks>(
        context, [&](method_roster<Cost>& roster) { enlist<Cost, Kinds>(roster); });
  }

  /// The same for plans, with <flowshop/plant.hpp>.
  template <class Cost>
  void enlist(method_roster<Cost, plan>& roster) const {
    std::apply(
        [&](const auto&... each) { (detail::enlist<detail::model_kinds{}>(each, roster), ...); },
        searches_);
  }
  template <class Cost>
  void run(search_context<Cost, plan>& context) const {
    detail::run_portfolio<Cost>(context,
                                [&](method_roster<Cost, plan>& roster) { enlist(roster); });
  }

 private:
  std::tuple<Searches...> searches_;
};

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/portfolio/portfolio.ipp>
#endif
