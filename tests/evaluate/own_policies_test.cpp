#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include <flowshop/flowshop.hpp>
#include <flowshop/search/exact/explorer.hpp>
#include <flowshop/search/exact/tree_choice.hpp>

#include "support/allocations.hpp"
#include "support/neighbourhoods.hpp"
#include "support/own_policies.hpp"
#include "support/reference.hpp"
#include "support/shops.hpp"

using namespace flowshop;
using namespace support;

namespace {

using cost_function = std::function<ticks(sequence_view)>;
using visitor = std::function<void(any_evaluator<ticks>, const cost_function&)>;

// The definition: the jobs' costs, combined, plus the term on the latest completion.
template <class Objective>
ticks plain_cost(const instance& shop, const Objective& objective, sequence_view jobs,
                 const std::vector<ticks>& ends) {
  ticks total = 0;
  if constexpr (requires { objective.job_cost(shop, 0, 0); }) {
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      const ticks cost = objective.job_cost(shop, jobs[i], ends[i]);
      const bool maximum = requires { requires Objective::combines == combine::maximum; };
      total = maximum ? std::max(total, cost) : total + cost;
    }
  }
  if constexpr (requires { objective.last_cost(shop, 0); }) {
    if (!jobs.empty())
      total += objective.last_cost(shop, *std::max_element(ends.begin(), ends.end()));
  }
  return total;
}

std::vector<ticks> stepped(const instance& shop, const quirky& timing, sequence_view jobs) {
  quirky::state state = timing.start(shop);
  std::vector<operation> operations(shop.machine_count());
  std::vector<ticks> ends;
  for (const job_id job : jobs) {
    timing.step(shop, state, job, operations);
    ends.push_back(operations.back().end);
  }
  return ends;
}

template <class Objective>
void under_every_timing(random_source& random, const shop_shape& size, const Objective& objective,
                        const visitor& visit) {
  const auto declared = [&](auto timing, timing_kind kind) {
    CAPTURE(static_cast<int>(kind));
    const instance shop = random_shop(random, size);
    visit(evaluator{shop, objective, timing, some_isa(random)}, [&](sequence_view jobs) {
      return plain_cost(shop, objective, jobs, reference_earliest(shop, {.timing = kind}, jobs));
    });
  };
  declared(standard{}, timing_kind::standard);
  declared(exact_lags{}, timing_kind::exact_lags);
  declared(delayed<waiting::on_machine>{}, timing_kind::delayed_blocking);
  for (int rule = 0; rule <= static_cast<int>(quirk::twin); ++rule) {
    CAPTURE(rule);
    const instance shop = random_shop(random, size);
    const quirky timing(static_cast<quirk>(rule));
    visit(evaluator{shop, objective, timing}, [&](sequence_view jobs) {
      return plain_cost(shop, objective, jobs, stepped(shop, timing, jobs));
    });
  }
}

void for_each_model(random_source& random, const shop_shape& size, const visitor& visit) {
  int number = 0;
  const auto with = [&](const auto& objective) {
    ++number;
    INFO("objective ", number, ", ", size.jobs, " x ", size.machines);
    under_every_timing(random, size, objective, visit);
  };
  using sum = shaped<combine::sum>;
  using maximum = shaped<combine::maximum>;
  for (const shape form : {shape::sawtooth, shape::stairs, shape::waiting}) {
    with(sum(form));
    with(maximum(form));
    with(with_last<sum>(form));
    with(with_last<maximum>(form));
  }
  for (const shape form : {shape::valley, shape::vee}) {
    with(with_target<sum>(form));
    with(with_target<with_last<maximum>>(form));
  }
  with(squared_makespan{});
  with(midway{});
  with(worst_tardiness{});
  with(tardiness_and_makespan{});
  with(not_tardiness{});
  with(makespan{});
  with(earliness_tardiness{quadratic{}});
}

ticks enumerated(std::size_t count, const cost_function& cost_of) {
  std::vector<job_id> jobs = detail::all_jobs(count);
  ticks best = cost_of(jobs);
  while (std::next_permutation(jobs.begin(), jobs.end())) best = std::min(best, cost_of(jobs));
  return best;
}

// From a random start and with no heuristic, which could hide a wrong cut.
ticks tree_optimum(const any_evaluator<ticks>& model, random_source& random) {
  const std::size_t jobs = model.shop().job_count();
  search_context<ticks> context(model, {.start = random_sequence(random, jobs)});
  detail::explorer<ticks> walk(detail::make_tree(model, {}, 1U << 22U, [] { return false; }), jobs,
                               1U << 16U);
  walk.start(context);
  walk.explore(context, 1'000'000);
  return context.best().cost;
}

}  // namespace

TEST_CASE("neighbourhoods under a user's objective and stepwise timing equal the definition") {
  random_source random(71);
  for (const std::size_t jobs : {1U, 2U, 7U, 19U, 37U}) {
    for_each_model(random, {jobs, 1 + (jobs % 3)}, [&](auto model, const cost_function& cost_of) {
      std::vector<job_id> order = random_sequence(random, jobs);
      std::vector<any_evaluator<ticks>> one{model};
      for (int round = jobs > 20 ? 1 : 2; round > 0; --round)
        check_round(random, one, order, cost_of);
      prefix start = model.empty_prefix();
      for (std::size_t i = 0; i < std::min<std::size_t>(jobs, 4); ++i) {
        const ticks expected = cost_of(sequence_view(order).first(i + 1));
        CHECK(model.children(start, sequence_view(order).subspan(i))[0] == expected);
        CHECK(model.append(start, order[i]) == expected);
      }
      CHECK(find_fault(model.line(), model.timetable(order)) == std::nullopt);
    });
  }
}

TEST_CASE("bounds and proofs hold to enumeration, whichever capability a model lacks") {
  random_source random(72);
  for (const shop_shape size : {shop_shape{1, 2}, {4, 1}, {5, 3}, {5, 2}, {6, 2}}) {
    for_each_model(random, size, [&](const auto& model, const cost_function& cost_of) {
      const ticks optimum = enumerated(size.jobs, cost_of);
      CHECK(tree_optimum(model, random) == optimum);
      CHECK(lower_bound(model) <= optimum);
      const result<ticks> best = solve(model);
      CHECK(best.cost == optimum);
      CHECK(best.status == status::optimal);
      if (model.traits().has(capability::regular | capability::insertion_never_helps)) {
        CHECK(solve(model, lexicographic{}).lower_bound == optimum);
      } else {
        CHECK_THROWS_AS(solve(model, lexicographic{}), unsupported);
      }
    });
  }
}

TEST_CASE("the default search serves a user's policies past the reach of a proof") {
  random_source random(73);
  for_each_model(random, {24, 2}, [&](auto model, const cost_function& cost_of) {
    const result<ticks> found = solve(model, {.iteration_limit = 2});
    CHECK(found.cost == cost_of(found.sequence));
    const std::vector<job_id>& order = found.sequence;
    const std::size_t before = allocation_count();
    model.insertions(sequence_view(order).subspan(1), order[0]);
    model.best_move(order, 20, 2, {.below = found.cost});
    model.swaps(order, 7);
    const std::size_t after = allocation_count();
    CHECK(after == before);
  });
}

TEST_CASE("idle time is inserted for a user's objective with a target, and else refused") {
  random_source random(74);
  // The cheapest timetable on one machine, over every completion of every job.
  const auto timed = [](const instance& shop, const auto& objective, sequence_view jobs) {
    const std::vector<ticks> ends = reference_earliest(shop, {}, jobs);
    std::vector<ticks> best_by(250, 0);
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      std::vector<ticks> next(best_by.size(), 1'000'000);
      const auto gap = static_cast<std::size_t>(shop.time(jobs[i], 0));
      for (auto t = static_cast<std::size_t>(ends[i]); t < next.size(); ++t) {
        const ticks here =
            best_by[t - gap] + objective.job_cost(shop, jobs[i], static_cast<ticks>(t));
        next[t] = std::min(here, next[t == 0 ? 0 : t - 1]);
      }
      best_by = next;
    }
    return best_by.back();
  };
  const auto check = [&](const auto& objective) {
    const instance shop = random_shop(random, {5, 1});
    const cost_function cost_of = [&](sequence_view jobs) { return timed(shop, objective, jobs); };
    std::vector<any_evaluator<ticks>> one{evaluator{shop, objective, idle_inserted{}}};
    std::vector<job_id> order = random_sequence(random, 5);
    check_round(random, one, order, cost_of);
    CHECK(tree_optimum(one[0], random) == enumerated(5, cost_of));
  };
  for (int round = 0; round < 6; ++round) {
    check(with_target<shaped<combine::sum>>(shape::valley));
    check(with_target<shaped<combine::sum>>(shape::vee));
    check(midway{});
  }
  const shaped<combine::sum> sawtooth(shape::sawtooth);
  CHECK_THROWS_WITH_AS(evaluator(random_shop(random, {}), sawtooth, idle_inserted{}),
                       doctest::Contains("has a target"), unsupported);
}

TEST_CASE("a method names the capability that a model lacks") {
  const instance shop({{.times = {1, 2}, .due = 3}, {.times = {2, 1}, .due = 3}});
  const evaluator model{shop, tardiness{}, quirky(quirk::learning)};
  const auto stepwise = doctest::Contains("needs a declarative timing model");
  CHECK_THROWS_WITH_AS(solve(model, beam_search{}), stepwise, unsupported);
  CHECK_THROWS_WITH_AS(solve(model, mdd{}), stepwise, unsupported);
  CHECK_THROWS_WITH_AS((void)taillard_bound(model.line()), stepwise, unsupported);
  CHECK_THROWS_AS((void)sorted_tardiness_bound(model), unsupported);
  CHECK_THROWS_AS(solve(model, common_due_date{}), unsupported);
  CHECK(solve(evaluator{shop, makespan{}, quirky(quirk::changeover)}, johnson{}).status ==
        status::feasible);
}

TEST_CASE("a declaration or a cost that is seen to be false is refused") {
  const instance shop({{.times = {4, 8}, .due = 3, .name = "A"}, {.times = {6, 2}, .due = 30}});
  quirky halved(quirk::halved);
  halved.holds = capability::line_is_relaxation;
  CHECK_THROWS_WITH_AS(evaluator(shop, makespan{}, halved),
                       doctest::Contains("job A completes earlier"), invalid_input);
  halved.holds = capability::declarative;
  CHECK_THROWS_AS(evaluator(shop, makespan{}, halved), invalid_input);

  shaped<combine::sum> sawtooth(shape::sawtooth);
  sawtooth.holds = capability::regular;
  CHECK_THROWS_WITH_AS(solve(evaluator{shop, sawtooth}), doctest::Contains("never fall"),
                       invalid_input);

  struct lateness {
    static ticks job_cost(const instance& of, job_id job, ticks end) { return end - of.due(job); }
  };
  CHECK_THROWS_WITH_AS(solve(evaluator{shop, lateness{}}), doctest::Contains("from 0 on"),
                       invalid_input);

  struct hasty {
    static int start(const instance& /*shop*/) { return 0; }
    static void step(const instance& /*shop*/, int& /*state*/, job_id /*job*/,
                     std::span<operation> operations) {
      operations[0] = {0, 1};
    }
  };
  CHECK_THROWS_WITH_AS(evaluator(instance({{.times = {1}, .release = 5}}), makespan{}, hasty{}),
                       doctest::Contains("before the job's release"), invalid_input);
}

TEST_CASE("a stepwise model may pass its estimated horizon, but not overflow") {
  struct sulky {  // A long pause if the second job goes directly before the first.
    ticks pause;
    static std::pair<ticks, job_id> start(const instance& /*shop*/) { return {0, 0}; }
    void step(const instance& /*shop*/, std::pair<ticks, job_id>& state, job_id job,
              std::span<operation> operations) const {
      const ticks begin = state.first + (state.second > job ? pause : 0);
      operations[0] = {begin, begin + 1};
      state = {begin + 1, job};
    }
  };
  const instance shop({{.times = {1}}, {.times = {1}}});
  const std::vector<job_id> backwards{1, 0};
  CHECK(evaluator(shop, flowtime{quadratic{}}, sulky{998}).cost(backwards) == 1'000'001);
  evaluator huge(shop, flowtime{quadratic{}}, sulky{ticks{1} << 40});
  CHECK_THROWS_AS(huge.cost(backwards), limit_exceeded);
}

TEST_CASE("a model that derives from idle_inserted inserts idle time, and keeps its own delays") {
  struct just_in_time : idle_inserted<standard> {};
  struct with_transport : just_in_time {
    static ticks pause(const instance& /*shop*/, job_id /*job*/, machine_id /*after*/) {
      return 20;
    }
  };
  const instance shop({{.times = {1, 1}, .due = 10}});
  const std::vector<job_id> only{0};
  CHECK(evaluator(shop, earliness_tardiness{}, just_in_time{}).cost(only) == 0);
  CHECK(evaluator(shop, earliness_tardiness{}, with_transport{}).cost(only) == 12);
}
