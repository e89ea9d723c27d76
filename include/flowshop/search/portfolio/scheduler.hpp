#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <string_view>
#include <vector>

#include <flowshop/search/budget.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/portfolio/agenda.hpp>
#include <flowshop/search/portfolio/method.hpp>
#include <flowshop/support/callback.hpp>

namespace flowshop::detail {

/// Gives methods the turns of an agenda. It knows nothing of what a solution is, and goes by the
/// clock only under a time limit.
template <class Cost, class Solution = std::vector<job_id>>
class scheduler : private method_roster<Cost, Solution> {
 public:
  using context_type = search_context<Cost, Solution>;
  using roster = method_roster<Cost, Solution>;
  using method = search_method<Cost, Solution>;

  /// `enlist` fills the roster, and that of each further context. It must outlive this.
  scheduler(context_type& context, callback<void(roster&)> enlist,
            const scheduler_settings& settings)
      : roster(context), enlist_(enlist), settings_(settings) {
    enlist(*this);
  }

  /// The scheduler that a roster belongs to.
  static scheduler& of(roster& methods) { return static_cast<scheduler&>(methods); }

  /// Gives no more turns to the methods of that name.
  void retire(std::string_view name) {
    for (method* each = first(); each != nullptr; each = next(each)) {
      each->retired_ = each->retired_ || each->name_ == name;
    }
  }

  /// Nor to those of that role, but in `run_heuristics`.
  void retire(method_role role) { retired_roles_ |= bit(role); }

  /// One pass, with all that the context's limits leave.
  void run(agenda turns) { pass(turns, infinite_cost<double>); }

  /// Passes over `agendas::pass` that grow, the last with all that is left.
  void run_passes() {
    in_passes_ = true;
    for (double effort = settings_.first_pass; effort * settings_.pass_growth < effort_left();
         effort *= settings_.pass_growth) {
      if (!pass(agendas::pass, effort)) return;
    }
    run(agendas::pass);
  }

  /// Runs this search's heuristics, from new states, on another context such as a surrogate's.
  void run_heuristics(context_type& other) const {
    using enum method_role;
    scheduler inner(other, enlist_, settings_);
    for (const method_role role : {settle, bound, prove}) inner.retire(role);
    in_passes_ ? inner.run_passes() : inner.run(agendas::only_improve);
  }

 private:
  // Far beyond any run, and still exact as a count of nodes.
  static constexpr double most_effort = 1e15;

  [[nodiscard]] method* first() const { return this->first_.get(); }
  static method* next(const method* each) { return each->next_.get(); }
  static unsigned bit(method_role role) { return 1U << static_cast<unsigned>(role); }

  // The only place where time and iterations become effort.
  [[nodiscard]] double effort_left() const {
    const context_type& context = this->context_;
    const run_limits& limits = context.limits();
    const std::uint64_t left =
        limits.iterations - std::min(context.best().iterations, limits.iterations);
    const double by_count = limits.has_iterations()
                                ? settings_.iteration_effort * static_cast<double>(left)
                                : infinite_cost<double>;
    if (!limits.has_time()) return by_count;
    return std::min(by_count, std::max(effort_of(limits.time - context.elapsed()), 0.0));
  }

  void within_effort(double effort, callback<void()> work) {
    const double all = effort_left();
    with_share(this->context_, effort < all ? effort / all : 1, work);
  }

  // Returns whether any method took a turn.
  bool pass(agenda turns, double effort) {
    later_passes_ = effort < effort_left() ? effort_left() - effort : 0;
    end_of_run_ = this->context_.limits().time;
    bool taken = false;
    within_effort(effort, [&] {
      for (const turn& now : turns) {
        budget_left_ = later_passes_ + effort_left();
        if (this->context_.should_stop() || (now.unless && admit(*now.unless)) ||
            !admit(now.takers)) {
          continue;
        }
        taken = true;
        const double own = now.share * effort_left();
        with_share(this->context_, now.share, [&] { take(now.takers.role, own); });
      }
    });
    return taken;
  }

  // Marks those whose outlook is good enough, and returns whether any of them has work to do.
  [[gnu::noinline]] bool admit(bidders wanted) {
    for (method* each = first(); each != nullptr; each = next(each)) {
      each->admitted_ = each->role_ == wanted.role && (retired_roles_ & bit(wanted.role)) == 0 &&
                        !each->retired_ &&
                        each->bid(this->context_, budget_left_).outlook >= wanted.outlook;
    }
    return claims(this->context_, first()) > 0;
  }

  // The weights of the admitted methods from `from` on, up to `end`.
  [[gnu::noinline]] double claims(context_type& context, method* from,
                                  method* end = nullptr) const {
    double total = 0;
    for (; from != end; from = next(from)) {
      if (!from->admitted_) continue;
      const method_bid bid = from->bid(context, budget_left_);
      if (bid.outlook != method_outlook::spent && bid.weight > 0) total += bid.weight;
    }
    return total;
  }

  void take(method_role role, double effort) {
    context_type& context = this->context_;
    if (role != method_role::bound && role != method_role::prove) return divide(context, effort);
    // These have no surrogate for a model that is slow to evaluate. If one call overruns the turn
    // by much, it is interrupted, and they are given up.
    const seconds end = std::min(
        context.limits().time + time_of(settings_.grace * std::min(budget_left_, most_effort)),
        end_of_run_);
    const auto overruns = [&] {
      return context.elapsed() >= end + time_of(settings_.overrun) ||
             context.options().stop.stop_requested();
    };
    const auto work = [&] { role == method_role::prove ? prove(effort) : raise_bounds(effort); };
    if (!problem_of(context).run_interruptibly(overruns, work)) retire(role);
  }

  // Each method gets its weight's part of what those before it have left of the turn.
  void divide(context_type& context, double effort) {
    for_each_share(context, effort, [&](method& taker, double share, double own) {
      with_share(context, share, [&] { step(context, taker, own); });
    });
  }

  // A proof may end at any moment, so its methods take their parts in rounds that double. The
  // effort of these is counted, and a turn that the clock ends has as many as fit.
  void prove(double effort) {
    context_type& context = this->context_;
    while (effort > 0 && !context.should_stop() && claims(context, first()) > 0) {
      const double round =
          std::max(settings_.first_round, std::min({proved_, effort, most_effort}));
      for_each_share(context, round, [&](method& taker, double /*share*/, double own) {
        within_effort(settings_.slack * own, [&] { step(context, taker, own); });
      });
      proved_ += round;
      const bool by_clock = context.limits().has_time() && !context.limits().has_iterations();
      effort = by_clock ? effort_left() : effort - round;
    }
  }

  // Bounds need only one thread, so the others improve the schedule meanwhile.
  void raise_bounds(double effort) {
    if (!this->context_.limits().has_time()) return divide(this->context_, effort);
    std::atomic<bool> busy = true;
    this->context_.in_parallel([&](context_type& worker, unsigned index) {
      if (index == 0) {
        divide(worker, effort);
        busy = false;
        return;
      }
      scheduler spare(worker, enlist_, settings_);
      while (busy && !worker.should_stop() &&
             spare.pass(agendas::only_improve, settings_.spare_slice)) {
      }
    });
  }

  void for_each_share(context_type& context, double effort,
                      callback<void(method&, double share, double own)> give) {
    for (method* each = first(); each != nullptr && !context.should_stop(); each = next(each)) {
      const double weight = claims(context, each, next(each));
      if (weight == 0) continue;
      const double share = weight / (weight + claims(context, next(each)));
      give(*each, share, share * effort);
      effort *= 1 - share;
    }
  }

  void step(context_type& context, method& taker, double effort) {
    const Cost cost = context.best().cost;
    const Cost bound = context.best().lower_bound;
    context.credit_to(taker.name_, [&] { taker.step(context, effort); });
    taker.gained_ = context.best().cost < cost || context.best().lower_bound > bound;
    taker.retired_ = taker.role_ == method_role::settle || taker.role_ == method_role::construct;
  }

  callback<void(roster&)> enlist_;
  scheduler_settings settings_;
  double later_passes_ = 0;  // Their effort,
  double budget_left_ = 0;   // and with what is left of this one as the turn begins.
  double proved_ = 0;        // The effort of all rounds of proof so far.
  seconds end_of_run_{};
  unsigned retired_roles_ = 0;
  bool in_passes_ = false;
};

/// All that a portfolio does, from a first schedule.
template <class Cost, class Solution>
void run_agendas(search_context<Cost, Solution>& context, const Solution& first,
                 callback<void(method_roster<Cost, Solution>&)> enlist) {
  const instance& shop = context.evaluator().shop();
  const seconds began = context.elapsed();
  context.offer(first);
  if (context.should_stop()) return;
  scheduler<Cost, Solution> methods(context, enlist, portfolio_settings(shop, is_limited(context)));
  with_default_limit(context, most_default_time, [&] { methods.run(agendas::opening); });
  with_default_limit(context, default_time(shop), [&] { methods.run_passes(); });
  if (is_limited(context)) return;
  context.within({.time = began + most_default_time}, [&] { methods.run(agendas::overtime); });
}

}  // namespace flowshop::detail
