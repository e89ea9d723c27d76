#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>

#include <flowshop/evaluate/costs/closing_costs.hpp>
#include <flowshop/evaluate/costs/declaration_check.hpp>
#include <flowshop/evaluate/costs/miss_penalties.hpp>
#include <flowshop/evaluate/costs/objective_costs.hpp>
#include <flowshop/evaluate/isa.hpp>
#include <flowshop/evaluate/kernels/cost_kernel.hpp>
#include <flowshop/evaluate/kernels/lane_layout.hpp>
#include <flowshop/evaluate/model_traits.hpp>
#include <flowshop/evaluate/recipe.hpp>
#include <flowshop/evaluate/sequence_objective.hpp>
#include <flowshop/evaluate/timing_tables.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/penalty/cost_pieces.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/idle/link.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/real/working_clock.hpp>

namespace flowshop::detail {

template <class Cost>
class guessed_pieces;

/// Everything that the copies of an evaluator share and never change.
template <class Cost>
struct model : timing_tables {
  explicit model(const recipe<Cost>& given)
      : timing_tables(given.tables != nullptr
                          ? line_access<>::on_instance(given.tables->rules, given.shop)
                          : line(given.shop, *given.timing),
                      given.set, given.tables),
        costs(given.objective(rules, gaps.horizon())),
        parts(given.parts),
        horizon(std::max(gaps.horizon(), costs.least_horizon)) {
    if (!is_supported(given.set)) {
      fail<unsupported>({"this processor cannot run ", to_string(given.set)});
    }
    if (parts.working != nullptr && (given.tables == nullptr || given.tables->working_tables)) {
      calendar = shared_calendar(rules, inserts_idle());
    }
    if (rules.has_no_idle()) {
      parts.plain = parts.no_idle;
      parts.fit = nullptr;
    }
    if (inserts_idle()) require_chain();
    describe();
    check_declarations();
    const bool has_pieces = !traits.degree || traits.degree == 0 ||
                            (traits.degree == 1 && rules.shop().has_deadlines());
    if (traits.idle && has_pieces && calendar == nullptr) parts.pieces(*this);
    prepare();
    if (calendar != nullptr) parts.working(*this, given);
  }

  /// The `working` model of another.
  model(line plain, isa set, const timing_tables* tables, objective_costs<Cost> by_calendar,
        const scan_parts<Cost>& its_parts)
      : timing_tables(std::move(plain), set, tables),
        costs(std::move(by_calendar)),
        parts(its_parts),
        horizon(gaps.horizon()),
        is_surrogate(true) {
    if (inserts_idle()) require_chain();
    describe();
    if (traits.idle && !costs.has_last()) parts.pieces(*this);
    prepare();
  }

  /// The same line under other costs.
  model(const model& original, objective_costs<Cost> other, const scan_parts<Cost>& its_parts,
        cost_pieces<Cost> its_pieces)
      : timing_tables(original.rules, original.lanes.set, &original),
        costs(std::move(other)),
        parts(its_parts),
        horizon(gaps.horizon()),
        pieces(std::move(its_pieces)),
        is_surrogate(true) {
    describe();
    if (traits.idle && pieces.empty() && rules.shop().has_deadlines()) parts.pieces(*this);
    prepare();
  }

  /// One whose costs are those of `objective`, and of which nothing is established.
  model(line shown, isa set, const timing_tables* tables,
        std::shared_ptr<const sequence_objective<Cost>> objective)
      : timing_tables(std::move(shown), set, tables),
        horizon(gaps.horizon()),
        whole(std::move(objective)) {
    traits.objective = objective_kind::custom;
    traits.regular = traits.convex = false;
    traits.holds = only_if(rules.has(capability::free_order), capability::free_order);
  }

  [[nodiscard]] std::unique_ptr<scan<Cost>> make_scan(work_meter& meter) const {
    if (whole != nullptr) return whole->make_scan(*this, meter);
    if (working != nullptr) return parts.calendar(*this, meter);
    return traits.idle ? parts.idle(*this, meter) : parts.plain(*this);
  }

  /// A cost of the `working` model as one of this. Only a makespan differs.
  [[nodiscard]] Cost real_cost(Cost cost) const {
    if (!traits.has(capability::makespan) || cost >= cost_limit<Cost>) return cost;
    return static_cast<Cost>(calendar->end(static_cast<ticks>(cost)));
  }
  /// The least cost there that is `cost` or more here.
  [[nodiscard]] Cost working_cost(Cost cost) const {
    if (!traits.has(capability::makespan) || cost >= cost_limit<Cost> || cost <= 0) return cost;
    return static_cast<Cost>(calendar->reaching(static_cast<ticks>(cost)));
  }

  /// The most that the jobs cost together up to `end`. Throws if that could overflow.
  [[nodiscard]] Cost worst_total(ticks end) const {
    const instance& shop = rules.shop();
    if (costs.last_rate > cost_limit<Cost> / static_cast<Cost>(end)) {
      fail<limit_exceeded>(
          {"with its weight the makespan could pass the limit of costs; use a "
           "coarser unit of time or a smaller weight"});
    }
    Cost total = costs.jobs == nullptr ? 0 : costs.last_rate * static_cast<Cost>(end);
    for (job_id j = 0; costs.jobs != nullptr && j < shop.job_count(); ++j) {
      total = checked_sum(total, costs.jobs->worst(shop, j, end), shop.jobs()[j]);
    }
    return total;
  }

  /// The latest completion at which a missed deadline must still cost more than any schedule.
  [[nodiscard]] ticks deadlines_horizon() const {
    constexpr ticks beyond_estimate = 8;
    return (is_stepwise(rules) ? beyond_estimate : 1) * (horizon + 1);
  }

  [[nodiscard]] ticks target(job_id job) const {
    return costs.jobs == nullptr ? 0 : costs.jobs->terms()[job].target;
  }

  /// The link of `job` after `last`, which is a default link at `position` 0.
  [[nodiscard]] chain_link follow(const chain_link& last, std::size_t position, job_id job,
                                  ticks earliest) const {
    const ticks gap = position == 0 ? 0 : gaps(last.job, job);
    if (position == 0) earliest = std::max(earliest, gaps.opening(job));
    return last.then(job, gap, earliest, costs.jobs->terms()[job].target);
  }

  /// The costs of a chain's links: the jobs', and perhaps those of a closing one.
  [[nodiscard]] const job_costs<Cost>& chained() const { return closed ? *closed : *costs.jobs; }

  objective_costs<Cost> costs;
  scan_parts<Cost> parts;
  ticks horizon;
  /// The jobs' costs, exactly, if idle time is inserted and they are known to have few pieces.
  cost_pieces<Cost> pieces;
  bool is_surrogate = false;  ///< Its costs come from another model's, and are confirmed there.
  /// Set if the cost is not made of the jobs' completions on this line.
  std::shared_ptr<const sequence_objective<Cost>> whole;
  /// If all machines share their breaks: their clock, and the same problem by it, which does the
  /// work of this one and must not outlive it.
  std::shared_ptr<const working_clock> calendar;
  std::shared_ptr<const model> working;
  /// In place of `pieces`: what they are if the `guess` is confirmed, which is put off until it
  /// pays.
  cost_pieces<Cost> guessed;
  std::shared_ptr<guessed_pieces<Cost>> guess;
  /// Under idle insertion with a weight on the makespan; see `closing_rule`.
  typename objective_costs<Cost>::pointer closed;
  Cost worst = 0;
  model_traits traits;
  /// What lanes add up: the jobs' costs or, as a bound under idle insertion, their rising part.
  const job_costs<Cost>* scanned = nullptr;
  /// For those, if there is one. It leaves out the penalty for missed deadlines.
  typename job_costs<Cost>::row_kernel cost_kernel = nullptr;
  scratch<cost_cells> cost_table;
  bool weighted = false;  ///< Whether any weight in it is other than 1.

 private:
  [[nodiscard]] bool inserts_idle() const {
    return parts.idle != nullptr && !costs.has(capability::regular);
  }

  [[gnu::cold]] void require_chain() const {
    if (!is_surrogate) {
      require(costs.holds, capability::weighted_sum | capability::unimodal, "idle insertion");
    }
    if (rules.has_no_idle()) {
      fail<unsupported>({"idle time cannot be inserted on a line with machines that never idle"});
    }
    const real_rules* real = real_rules_of(rules);
    if (real == nullptr || real->is_chain() || calendar != nullptr) return;
    if (real->has(feature::breaks)) {
      fail<unsupported>(
          {"idle time can be inserted on a line with breaks only if all machines share them and "
           "resume after them, no job has a lag, and each has work on the last machine"});
    }
    fail<unsupported>({"idle time cannot be inserted on a line with ",
                       real->has(feature::buffers) ? "limited buffers" : "maximum lags",
                       ": there, holding a job back moves more than the last machine's work"});
  }

  [[gnu::cold]] void check_declarations() const {
    const declaration_check<Cost> check(costs, rules, horizon);
    check.last_term();
    const bool shaped = costs.by_function || costs.convex_on_trust || costs.shape_on_trust;
    for (job_id j = 0; shaped && j < rules.shop().job_count(); ++j) check.shape(j);
    if (costs.check_breakpoints != nullptr) costs.check_breakpoints(costs, rules, horizon);
  }

  [[gnu::noinline]] void prepare() {
    const real_rules* real = real_rules_of(rules);
    const bool in_lanes = !is_stepwise(rules) && calendar == nullptr;
    scanned = traits.idle ? costs.rising() : costs.jobs.get();
    if (in_lanes) {
      find_latest();
      // One more for "never".
      lanes = lane_layout(lanes.set, reach() + (real != nullptr ? 1 : 0));
      tabulate_costs();
    }
    if (rules.shop().has_deadlines() && costs.keeps_deadlines && !costs.big_m.applies()) {
      keep_deadlines(deadlines_horizon());
    }
    if (traits.idle && costs.has_last()) close_chains();
    if (guess != nullptr) std::swap(guessed, pieces);
    if (!in_lanes) return;
    has_tails = traits.has(capability::makespan) &&
                (traits.has(capability::reversible) || traits.has(capability::rigid) ||
                 rules.has_no_idle() || (real != nullptr && real->is_chain()));
    if (!traits.has(capability::rigid)) tabulate_cells(parts.lanes);
  }

  [[gnu::cold]] void keep_deadlines(ticks end) {
    penalise_misses(costs, rules.shop(), end);
    pieces = penalised_pieces(costs, pieces);
    if (!traits.idle) scanned = costs.jobs.get();
    traits.holds = costs.holds | rules.holds();
    traits.convex = traits.has(capability::convex);
    traits.degree.reset();
    traits.dated = traits.dated || costs.unpenalised == nullptr;
    worst = worst_total(horizon + 1);
  }

  [[gnu::cold]] void close_chains() {
    closed = with_closing_job(costs);
    const knot ends[] = {{0}, {horizon + 1}};
    if (!pieces.empty())
      pieces.add(ends, [&](const knot& end) { return costs.last_cost(end.time); });
  }

  [[gnu::noinline]] void describe() {
    const ticks without_idle = horizon;
    traits.holds = costs.holds | rules.holds();
    traits.objective = costs.kind;
    traits.regular = traits.has(capability::regular);
    traits.convex = traits.has(capability::convex);
    traits.last_term = costs.has_last();
    traits.idle = inserts_idle();
    const int degree = costs.jobs != nullptr ? costs.jobs->degree() : no_degree;
    if (degree != no_degree) traits.degree = degree;
    if (traits.has(capability::makespan)) traits.degree = 1;
    traits.plain_degree = traits.degree;
    traits.dated = costs.kind == objective_kind::tardiness ||
                   costs.kind == objective_kind::earliness_tardiness;
    for (job_id j = 0; j < rules.shop().job_count(); ++j) {
      check_value(
          target(j), [&] { return message({"job ", rules.shop().jobs()[j].name, ": the target"}); },
          true);
      traits.dated =
          traits.dated || target(j) > std::max(rules.earliest(j), rules.shop().release(j));
      if (traits.idle) horizon = std::max(horizon, without_idle + target(j));
      // An estimate must not make bounds think that a job cannot reach its target.
      if (!traits.regular && !traits.has(capability::declarative))
        horizon = std::max(horizon, target(j));
    }
    if (traits.idle && calendar != nullptr) {
      const ticks latest_target = horizon - gaps.horizon();
      horizon = std::max(horizon, calendar->end(calendar->worked(gaps.horizon()) +
                                                calendar->worked(latest_target) + 1));
    }
    worst = worst_total(horizon + 1);  // One tick more, to take slopes at the horizon.
  }

  [[nodiscard]] bool scans_earliness() const { return scanned != costs.rising(); }

  // The greatest completion or deviation that a lane has to hold.
  [[nodiscard]] ticks reach() const {
    ticks most = latest;
    if (scanned == nullptr || scanned->degree() == no_degree) return most;
    for (const job_terms<Cost>& terms : scanned->terms()) {
      most = std::max({most, latest - terms.target, scans_earliness() ? terms.target : 0});
    }
    return most;
  }

  void tabulate_costs() {
    if (scanned == nullptr || static_cast<double>(worst) >= 0x1p52) return;
    cost_kernel = scanned->kernel(lanes, static_cast<double>(worst) > UINT32_MAX);
    if (cost_kernel == nullptr) return;
    cost_table = scratch<cost_cells>(scanned->terms().size());
    cost_cells* next = cost_table.data();
    for (const job_terms<Cost>& terms : scanned->terms()) {
      const ticks own = scans_earliness() ? terms.target : std::min(terms.target, latest);
      *next++ = {lanes.narrow_cell(std::max<ticks>(own, 0)),
                 lanes.narrow_cell(own),
                 {static_cast<std::uint32_t>(terms.late_weight),
                  static_cast<std::uint32_t>(terms.early_weight)},
                 {static_cast<double>(terms.late_weight), static_cast<double>(terms.early_weight)}};
      weighted |= terms.late_weight != 1 || (scans_earliness() && terms.early_weight != 1);
    }
  }
};

/// Whether the cost is a makespan, or is made of several. It only tunes heuristics.
template <class Cost>
bool is_like_makespan(const model<Cost>& shared) {
  return shared.has_tails || shared.traits.has(capability::makespan);
}

/// Whether only a function of the whole sequence says what it costs: a user's, or a decoder.
template <class Cost>
bool is_black_box(const model<Cost>& shared) {
  return shared.whole != nullptr && shared.whole->parts.empty();
}

}  // namespace flowshop::detail
