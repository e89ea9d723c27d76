#include <doctest/doctest.h>

#include <cstdint>
#include <vector>

#include <flowshop/flowshop.hpp>

#include "support/allocations.hpp"
#include "support/neighbourhoods.hpp"
#include "support/real_lines.hpp"

using namespace flowshop;
using namespace support;

TEST_CASE("a machine that never idles starts later") {
  const std::vector<job> jobs{{.times = {1, 1, 1}}, {.times = {5, 1, 1}}};
  const std::vector<job_id> order{0, 1};
  evaluator all{instance(jobs), flowtime{}, no_idle{}};
  CHECK(all.timetable(order)[0].start == std::vector<ticks>{0, 5, 6});
  CHECK(all.cost(order) == 7 + 8);
  evaluator last{instance(jobs, {{}, {}, {.no_idle = true}}), flowtime{}, no_idle{}};
  schedule table = last.timetable(order);
  CHECK(table[0].start == std::vector<ticks>{0, 1, 6});
  CHECK_FALSE(find_fault(last.line(), table));
  table[0].start[2] = 2;
  table[0].end[2] = table[0].leave[2] = 3;
  CHECK(find_fault(last.line(), table).value_or("") ==
        "job 2 on machine 3: the operation at 7 leaves a machine idle that must not be");
}

TEST_CASE("no_idle is refused where it would be ignored, or cannot be kept") {
  const instance shop({{.times = {1, 2}, .due = 9}}, {{}, {.no_idle = true}});
  const auto because = [](const char* words) { return doctest::Contains(words); };
  CHECK_THROWS_WITH_AS(evaluator(shop, makespan{}), because("use no_idle"), unsupported);
  CHECK_THROWS_WITH_AS(evaluator(shop, makespan{}, real_line{no_wait{}}),
                       because("only under standard timing"), unsupported);
  CHECK_THROWS_WITH_AS(evaluator(shop, earliness_tardiness{}, idle_inserted{no_idle{}}),
                       because("never idle"), unsupported);
  const instance with_break({{.times = {1, 2}}}, {{.breaks = {{0, 1}}}, {.no_idle = true}});
  CHECK_THROWS_AS(evaluator(with_break, makespan{}, real_line{}), unsupported);
  CHECK_THROWS_AS(solve(evaluator(shop, makespan{}, no_idle{}), beam_search{}), unsupported);
}

TEST_CASE("no-idle neighbourhoods and timetables are those of the reference") {
  random_source random(1);
  for (int round = 0; round < 150; ++round) {
    const std::size_t jobs = 1 + random.below(round % 10 == 0 ? 40 : 9);
    const real_case given = random_no_idle_case(random, {jobs, 1 + random.below(5), 9});
    INFO(round, ": ", given.text());
    std::vector<job_id> sequence = detail::mended(given.shop, random_sequence(random, jobs));
    any_evaluator<ticks> model = evaluator_for(given, isa::baseline);
    REQUIRE(model.timetable(sequence) == plain_timetable(given, sequence));
    const plain_outcome plain = plain_outcome_of(given, sequence);
    REQUIRE(model.misses_deadline(model.cost(sequence)) == (plain.missed > 0));
    if (plain.missed == 0) REQUIRE(model.cost(sequence) == plain.cost);
    // Finer units take wider lanes.
    for (const ticks factor : {1, 1000, 100'000'000}) {
      const bool squares =
          given.objective == goal::squares || given.objective >= goal::both_squared;
      if (factor > 1000 && (squares || given.shop.has_deadlines())) continue;
      std::vector<any_evaluator<ticks>> models;
      for (const isa set : {isa::baseline, isa::avx2, isa::avx512}) {
        if (is_supported(set)) models.push_back(evaluator_for(in_finer_unit(given, factor), set));
      }
      model = models[0];
      for (int step = 0; step < 2; ++step) {
        check_round(random, models, sequence, [&](sequence_view any) { return model.cost(any); });
      }
    }
  }
}

TEST_CASE("a long block is inserted on a no-idle line, and nothing allocates") {
  random_source random(2);
  evaluator model{random_shop(random, {50, 4, 20}), tardiness{}, no_idle{}};
  const std::vector<job_id> order = random_sequence(random, 50);
  const ticks cost = model.cost(order);
  const std::size_t before = allocation_count();
  const sequence_view all = order;
  const ticks inserted = model.insertions(all.first(20), all.subspan(20))[20];
  const ticks swapped = model.swaps(order, 7)[7];
  CHECK(allocation_count() == before);
  CHECK(inserted == cost);
  CHECK(swapped == cost);
}

TEST_CASE("no-idle optima, infeasibility and bounds are those of enumeration") {
  random_source random(3);
  for (int round = 0; round < 150; ++round) {
    const real_case given =
        random_no_idle_case(random, {1 + random.below(6), 1 + random.below(4), 6});
    INFO(round, ": ", given.text());
    const plain_outcome best = plain_optimum(given);
    const any_evaluator<ticks> model = evaluator_for(given);
    const auto found = round % 2 == 0 ? solve(model) : solve(model, branch_and_bound{});
    REQUIRE(found.status == (best.missed > 0 ? status::infeasible : status::optimal));
    REQUIRE(plain_outcome_of(given, found.sequence).missed == best.missed);
    if (best.missed > 0) continue;
    REQUIRE(found.cost == best.cost);
    REQUIRE(lower_bound(model) <= best.cost);
  }
}
