#include <doctest/doctest.h>

#include <atomic>
#include <cstdint>
#include <stdexcept>
#include <thread>

#include <flowshop/generate/taillard.hpp>
#include <flowshop/search/construct/beam_search.hpp>
#include <flowshop/search/improve/iterated_greedy.hpp>
#include <flowshop/search/solve.hpp>

#include "support/models.hpp"
#include "support/reference.hpp"

using namespace flowshop;
using namespace support;

namespace {

void count_index(search_context<std::int64_t>& worker, unsigned index) {
  worker.count_nodes(index);
}

}  // namespace

TEST_SUITE("threads") {
  TEST_CASE("threads share one iteration limit and one best schedule") {
    const model_spec spec{objective_kind::flowtime};
    const auto model = make_evaluator(taillard_instance(30, 10, 1), spec);
    std::int64_t last = infinite_cost<std::int64_t>;  // Unguarded: the calls must take turns.
    bool falling = true;
    const auto watch = [&](const result<std::int64_t>& best) {
      falling = falling && best.cost <= last;
      last = best.cost;
    };
    const auto found =
        solve(model, iterated_greedy{}, {.iteration_limit = 400, .threads = 4, .observer = watch});
    CHECK(falling);
    CHECK(found.cost == last);
    CHECK(found.cost == reference_cost(model.shop(), spec, found.sequence));
    CHECK(found.iterations == 400);
    CHECK(found.stopped_by == stop_reason::iteration_limit);
  }

  TEST_CASE("a beam split among threads is reproducible, and about as good as a whole one") {
    for (const objective_kind objective : {objective_kind::flowtime, objective_kind::makespan}) {
      const auto model = make_evaluator(taillard_instance(40, 15, 2), {objective});
      const beam_search beam{.width = 600};
      const auto split = solve(model, beam, {.threads = 3});
      CHECK(solve(model, beam, {.threads = 3}).sequence == split.sequence);
      CHECK(split.cost == reference_cost(model.shop(), {objective}, split.sequence));
      CHECK(split.cost <= solve(model, beam).cost * 102 / 100);
    }
  }

  TEST_CASE("the work of a policy may be a plain function") {
    search_context<std::int64_t> context(
        make_evaluator(taillard_instance(3, 2, 1), {objective_kind::flowtime}), {.threads = 3});
    context.in_parallel(count_index);
    CHECK(context.best().nodes == 0 + 1 + 2);
  }

  TEST_CASE("what a penalty or the observer throws in another thread reaches the caller") {
    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<bool> armed = true;
    const auto fail_elsewhere = [&] {
      if (armed && std::this_thread::get_id() != caller) throw std::range_error("elsewhere");
    };
    const auto penalty = [&](job_id, ticks time) {
      fail_elsewhere();
      return time;
    };
    const any_evaluator model = evaluator{taillard_instance(30, 10, 3), flowtime{penalty}};
    const solve_options<std::int64_t> endless{.iteration_limit = UINT64_MAX, .threads = 3};
    CHECK_THROWS_AS(solve(model, iterated_greedy{}, endless), std::range_error);
    CHECK_THROWS_AS(solve(model, beam_search{.width = 1000}, endless), std::range_error);

    armed = false;
    solve_options<std::int64_t> watched = endless;
    watched.observer = [](const result<std::int64_t>&) { throw std::range_error("observer"); };
    search_context<std::int64_t> context(model, watched);
    const auto work = [](search_context<std::int64_t>& worker, unsigned index) {
      if (index == 2) worker.offer(detail::all_jobs(30));
      while (worker.next_iteration()) std::this_thread::yield();
    };
    CHECK_THROWS_AS(context.in_parallel(work), std::range_error);
  }
}
