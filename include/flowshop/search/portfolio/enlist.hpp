#pragma once

#include <string>
#include <string_view>

#include <flowshop/model/error.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/search/portfolio/method.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/name_of.hpp>

// How a search policy becomes one or more methods of a portfolio.

namespace flowshop::detail {

/// Throws unless `name` is in the list of the default search's methods.
[[gnu::cold]] inline void require_method(const std::string& name, std::string_view known) {
  if (message({" ", known, ","}).find(message({" ", name, ","})) == std::string::npos) {
    fail<invalid_input>({"the default search has no method named '", name, "'; it has ", known});
  }
}

/// The bid of a method that takes every turn that asks for no more than a poor outlook.
struct weighted {
  double weight = 1;
  method_bid operator()(double /*effort_left*/) const { return {method_outlook::poor, weight}; }
};

/// Adds a method whose step is `step(context, effort)`, and whose bid is `bid(effort_left)`.
template <class Cost, class Solution, class Step, class Bid = weighted>
void add_method(method_roster<Cost, Solution>& roster, std::string_view name, method_role role,
                Step step, Bid bid = {}) {
  struct added final : search_method<Cost, Solution> {
    added(std::string_view its_name, method_role its_role, const Step& its_step, const Bid& its_bid)
        : search_method<Cost, Solution>(its_name, its_role), step_of(its_step), bid_of(its_bid) {}
    void step(search_context<Cost, Solution>& context, double effort) override {
      step_of(context, effort);
    }
    method_bid bid(search_context<Cost, Solution>& /*context*/, double left) override {
      return bid_of(left);
    }

    Step step_of;
    Bid bid_of;
  };
  roster.template add<added>(name, role, step, bid);
}

/// A policy that has only `run`. Each turn runs it anew, until it returns of its own accord or says
/// that the model is `unsupported`.
template <class Cost, class Solution, class Search>
class policy_method final : public search_method<Cost, Solution> {
 public:
  explicit policy_method(const Search& search)
      : search_method<Cost, Solution>(name_of<Search>(), method_role::improve), search_(search) {}

  void step(search_context<Cost, Solution>& context, double /*effort*/) override {
    spent_ = true;
    try {
      search_.run(context);
    } catch (const unsupported&) {
      return;
    }
    spent_ = !context.should_stop();
  }
  method_bid bid(search_context<Cost, Solution>& /*context*/, double /*effort_left*/) override {
    return {spent_ ? method_outlook::spent : method_outlook::poor};
  }

 private:
  const Search& search_;
  bool spent_ = false;
};

/// The library's policies take the `Kinds` of the model, and compile only the methods for those.
template <model_kinds Kinds, class Search, class Cost, class Solution>
void enlist(const Search& search, method_roster<Cost, Solution>& roster) {
  if constexpr (requires { search.template enlist<Cost, Kinds>(roster); }) {
    search.template enlist<Cost, Kinds>(roster);
  } else if constexpr (requires { search.enlist(roster); }) {
    search.enlist(roster);
  } else if constexpr (requires { &Search::enlist; } || !search_policy<Search, Cost, Solution>) {
    static_assert(sizeof(Search) == 0,
                  "flowshop: a part of a portfolio needs `template <class Cost> void "
                  "enlist(flowshop::method_roster<Cost>&) const`, or a search's `run`");
  } else {
    roster.template add<policy_method<Cost, Solution, Search>>(search);
  }
}

}  // namespace flowshop::detail
