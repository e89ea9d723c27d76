// The context and the scheduler on a solution that is no sequence: two machines share some jobs.

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <flowshop/search/context.hpp>
#include <flowshop/search/portfolio/scheduler.hpp>

#include <flowshop/search/context.ipp>

namespace flowshop::detail {

struct job_split {
  int on_first = -1;  // A bit for each job.
  [[nodiscard]] bool empty() const { return on_first < 0; }
};

struct two_machines {
  std::vector<std::int64_t> times;

  [[nodiscard]] std::int64_t cost(job_split split) const {
    std::int64_t loads[2] = {};
    for (std::size_t j = 0; j < times.size(); ++j) loads[(split.on_first >> j) & 1] += times[j];
    return std::max(loads[0], loads[1]);
  }
  static bool misses_deadline(std::int64_t /*cost*/) { return false; }
};

template <>
class search_problem<std::int64_t, job_split> {
 public:
  using model_type = two_machines;
  using view = job_split;

  explicit search_problem(two_machines given, const std::vector<job_id>& /*jobs*/ = {})
      : model(std::move(given)) {}

  static void reserve(job_split& /*solution*/) {}
  static void copy(view from, job_split& to) { to = from; }
  static job_split any_solution() { return {0}; }
  static void take_start(job_split& /*start*/) {}
  static view mend(view offered) { return offered; }
  static bool run_interruptibly(callback<bool()> /*interrupts*/, callback<void()> work) {
    work();
    return true;
  }
  static void confirm(view /*solution*/, std::int64_t /*cost*/) {}
  static void show(result<std::int64_t, job_split>& /*shown*/) {}
  static bool shows_as_it_is(const result<std::int64_t, job_split>& /*best*/) { return true; }
  static std::int64_t less_rounding(std::int64_t bound) { return bound; }

  two_machines model;
};

class split_enumeration final : public search_method<std::int64_t, job_split> {
 public:
  split_enumeration() : search_method("enumeration", method_role::prove) {}

  void step(search_context<std::int64_t, job_split>& context, double /*effort*/) override {
    while (context.next_iteration()) {
      context.offer({next_});
      if (++next_ == 1 << context.evaluator().times.size())
        context.raise_bound(context.best().cost);
    }
  }

 private:
  int next_ = 0;
};

TEST_CASE("limits, the observer, the bound and the scheduler work on another kind of solution") {
  const auto run = [](std::uint64_t iterations) {
    std::int64_t seen = 0;
    const auto watch = [&](const result<std::int64_t, job_split>& best) { seen = best.cost; };
    search_context<std::int64_t, job_split> context(
        {{8, 7, 6, 5, 4, 12}}, {.iteration_limit = iterations, .observer = watch});
    const auto enlist = [](method_roster<std::int64_t, job_split>& roster) {
      roster.add<split_enumeration>();
    };
    scheduler<std::int64_t, job_split>(context, enlist, {}).run(agendas::pass);
    auto found = std::move(context).finish();
    CHECK(seen == found.cost);
    return found;
  };
  const auto proved = run(64);
  CHECK(proved.cost == 21);
  CHECK(proved.sequence.on_first == 0b111);
  CHECK(proved.status == status::optimal);
  CHECK(proved.methods.back().bound_gain == 21);
  const auto cut_short = run(4);
  CHECK(cut_short.cost == 27);
  CHECK(cut_short.stopped_by == stop_reason::iteration_limit);
}

}  // namespace flowshop::detail
