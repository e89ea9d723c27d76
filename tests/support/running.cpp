#include "support/running.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace support {

using namespace flowshop;

namespace {

using jobs_list = std::vector<job_id>;

class plain_continuation {
 public:
  plain_continuation(const running_case& given,
                     const std::function<void(const std::vector<ticks>&)>& each)
      : given_(given), shop_(given.model.shop), each_(each) {
    for (machine_id k = 0; k < shop_.machine_count(); ++k) {
      const machine& own = shop_.machines()[k];
      if (k == 0 || own.stage.empty() || own.stage != shop_.machines()[k - 1].stage)
        entries_.emplace_back();
      entries_.back().resize(
          entries_.back().size() + (own.count * std::max<std::size_t>(given.lines, 1)), k);
    }
  }

  void run() {
    for (unsigned set = 0; set < 1U << shop_.job_count(); ++set) {
      jobs_list accepted;
      bool allowed = true;
      for (job_id j = 0; j < shop_.job_count(); ++j) {
        if ((set >> j & 1U) == 0) accepted.push_back(j);
        allowed = allowed && ((set >> j & 1U) == 0 || given_.choices[j].rejection_cost);
      }
      std::vector<ticks> arrivals;
      for (const job& each : shop_.jobs()) arrivals.push_back(each.release);
      if (allowed)
        deal(0, accepted, 0, std::vector<jobs_list>(entries_[0].size()),
             {arrivals, std::vector<ticks>(arrivals.size(), -1)});
    }
  }

 private:
  struct progress {
    std::vector<ticks> arrivals;
    std::vector<ticks> ends;
  };

  void deal(std::size_t k, const jobs_list& jobs, std::size_t done, std::vector<jobs_list> orders,
            const progress& all) {
    if (done == jobs.size()) return time_stage(k, jobs, orders, all);
    bool visits = false;
    for (std::size_t m = 0; m < orders.size(); ++m) {
      for (std::ptrdiff_t at = 0;
           shop_.time(jobs[done], entries_[k][m]) >= 0 && at <= std::ssize(orders[m]); ++at) {
        visits = true;
        orders[m].insert(orders[m].begin() + at, jobs[done]);
        deal(k, jobs, done + 1, orders, all);
        orders[m].erase(orders[m].begin() + at);
      }
    }
    if (!visits) deal(k, jobs, done + 1, orders, all);
  }

  // The old rows on machine `m` of stage `k`, in their order.
  [[nodiscard]] std::vector<const scheduled_job*> old_rows(std::size_t k, std::size_t m) const {
    for (std::size_t before = 0; given_.lines == 0 && before < k; ++before)
      m += entries_[before].size();
    std::vector<const scheduled_job*> rows;
    for (const scheduled_job& row : given_.table) {
      if ((given_.lines == 0 ? row.places[k].machine : row.line) == m) rows.push_back(&row);
    }
    if (given_.lines == 0)
      std::ranges::sort(rows, {}, [&](const auto* row) { return row->places[k].position; });
    return rows;
  }

  void time_stage(std::size_t k, const jobs_list& jobs, const std::vector<jobs_list>& orders,
                  progress all) {
    const ticks now = given_.old.now;
    for (std::size_t m = 0; m < orders.size(); ++m) {
      const machine& data = shop_.machines()[entries_[k][m]];
      const std::vector<const scheduled_job*> old = old_rows(k, m);
      const jobs_list& own = orders[m];
      for (std::size_t i = 0; i < old.size() && old[i]->start[k] < now; ++i) {
        if (i >= own.size() || own[i] != old[i]->job) return;
      }
      ticks free = data.ready;
      for (std::size_t i = 0; i < own.size(); ++i) {
        const job& order = shop_.jobs()[own[i]];
        const bool as_before = i < old.size() && old[i]->job == own[i];
        const ticks setup = plain_setup(shop_, own, i, entries_[k][m]);
        ticks start = plain_work(data, as_before ? free : std::max(free, now), setup, true).end;
        start = as_before && old[i]->start[k] < now ? old[i]->start[k]
                                                    : std::max({start, now, all.arrivals[own[i]]});
        free = all.ends[own[i]] =
            plain_work(data, start, order.times[entries_[k][m]], data.resumes).end;
        all.arrivals[own[i]] = free + (k < order.min_lags.size() ? order.min_lags[k] : 0);
      }
    }
    if (k + 1 == entries_.size()) return each_(all.ends);
    if (given_.lines > 0) return time_stage(k + 1, jobs, orders, all);
    deal(k + 1, jobs, 0, std::vector<jobs_list>(entries_[k + 1].size()), all);
  }

  const running_case& given_;
  const instance& shop_;
  const std::function<void(const std::vector<ticks>&)>& each_;
  std::vector<std::vector<machine_id>> entries_;  // By stage, then machine or line.
};

}  // namespace

plant running_case::today() const {
  plant shop(model.shop, std::max<std::size_t>(lines, 1), choices);
  if (lines == 0) shop.allow_overtaking();
  return shop;
}

any_evaluator<ticks> running_case::evaluator(const instance& shop) const {
  return evaluator_for({shop, model.base, model.objective, model.makespan_weight, model.idle});
}

plan_evaluator<ticks> running_case::whole() const {
  return plan_evaluator<ticks>(detail::make_plan_model<ticks>(
      today(), [&](const instance& shop) { return evaluator(shop); }));
}

continuation<ticks> running_case::continued() const {
  return {std::in_place, today(), old, [&](const instance& shop) { return evaluator(shop); }};
}

void running_case::for_each_way(const std::function<void(const std::vector<ticks>&)>& each) const {
  plain_continuation(*this, each).run();
}

plain_outcome running_case::outcome(const std::vector<ticks>& completions) const {
  plain_outcome all;
  ticks fees = 0;
  for (job_id j = 0; j < completions.size(); ++j) {
    const ticks end = completions[j];
    if (end < 0) fees += choices[j].rejection_cost.value();
    if (end < 0) continue;
    const ticks own = plain_job_cost(model, j, end);
    all.cost = model.objective == goal::worst ? std::max(all.cost, own) : all.cost + own;
    all.missed += std::max<ticks>(end - model.shop.jobs()[j].deadline.value_or(end), 0);
  }
  const ticks last = std::max<ticks>(std::ranges::max(completions), 0);
  all.cost += fees + (last * (model.objective == goal::makespan ? 1 : model.makespan_weight));
  return all;
}

running_case random_running_case(random_source& random, std::size_t jobs, std::size_t lines,
                                 bool rush, bool any_rule) {
  const auto draw = [&]() -> stage_case {
    const shop_shape shape{jobs, 1 + random.below(lines == 0 && jobs > 3 ? 2 : 3), 6};
    if (lines == 0) return random_stages(random, shape, 2);
    const auto rules = static_cast<unsigned>(
        random.bits() & (rule::setups | rule::min_lags | rule::breaks | rule::deadlines));
    stage_case drawn{
        any_rule ? any_real_case(random, shape) : random_real_case(random, shape, rules),
        std::vector<plant_job>(jobs)};
    if (!any_rule) drawn.model.base = base_timing::standard;
    if (drawn.model.idle) drawn.model.makespan_weight = 0;
    if (random.below(4) == 0 && !drawn.model.shop.has_precedence())
      drawn.choices[random.below(jobs)].rejection_cost = random.between(0, 30);
    return drawn;
  };
  stage_case drawn = draw();
  while ((drawn.model.idle && !any_rule) || drawn.model.shop.has_no_idle() ||
         (rush && !drawn.model.shop.successors(static_cast<job_id>(jobs - 1)).empty()))
    drawn = draw();
  running_case found{drawn.model, lines, drawn.choices, {}, 0, {}};
  const plan_evaluator<ticks> model = found.whole();
  const auto first = solve(model, neh{}, {.jobs = detail::all_jobs(jobs - (rush ? 1 : 0))});
  found.table = model.timetable(first.sequence);
  found.cost = first.missed.empty() ? first.cost : infinite_cost<ticks>;
  found.old = running_at(model.rules(), found.table,
                         random.between(0, detail::latest_end(found.table) + 1));
  return found;
}

}  // namespace support
