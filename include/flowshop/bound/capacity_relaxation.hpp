#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <flowshop/bound/fixed_point.hpp>
#include <flowshop/bound/machine_bound.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The multipliers u(k, t) of the machines' capacities, constant over cells of 2^bits units of
/// time. Cell 0 lies before time 0, and those from `cells` on are free.
struct capacity_multipliers {
  capacity_multipliers() = default;
  capacity_multipliers(std::size_t machines, ticks end, int cell_bits)
      : bits(cell_bits),
        cells(static_cast<std::size_t>(end >> bits) + 3),
        rates(machines * stride()),
        sums(rates) {}

  [[nodiscard]] std::size_t stride() const { return 2 * cells; }
  [[nodiscard]] ticks width() const { return ticks{1} << bits; }

  /// Sets `sums` from `rates`.
  void add_up() {
    for (std::size_t row = 0; row < rates.size(); row += stride()) {
      for (std::size_t i = row + 1; i < row + stride(); ++i) {
        sums[i] = sums[i - 1] + (rates[i - 1] << bits);
      }
    }
  }

  /// The sum of u(k, t) over all t from `time` >= 0 on.
  [[nodiscard]] std::int64_t from(machine_id k, ticks time) const {
    const std::size_t row = k * stride();
    const std::size_t at = row + std::min(static_cast<std::size_t>(time >> bits) + 1, cells);
    return sums[row + cells] - sums[at] - (rates[at] * (time & (width() - 1)));
  }

  int bits = 0;
  std::size_t cells = 0;
  plain_vector<std::int64_t> rates;  ///< By machine, then cell.
  plain_vector<std::int64_t> sums;   ///< Over the time before the cell.
};

/// A good schedule, from which a dual takes its scales.
template <class Cost>
struct dual_guide {
  dual_guide(any_evaluator<Cost>& model, sequence_view sequence)
      : cost(model.cost(sequence)),
        jobs(plain_vector<job_id>::copy_of(sequence)),
        ends(plain_vector<ticks>::copy_of(model.completions(sequence))),
        last(*std::max_element(ends.begin(), ends.end())) {}
  /// Of no jobs yet.
  explicit dual_guide(Cost its_cost) : cost(its_cost) {}

  Cost cost;
  plain_vector<job_id> jobs;
  plain_vector<ticks> ends;
  ticks last = 0;  ///< No earlier than those, nor than any job could end alone.
  /// By machine, how many jobs it takes at once: equal lines or a stage's machines. Empty for 1.
  plain_vector<ticks> capacities;
};

/// The time-indexed model of all machines, with their capacities relaxed (Fisher 1973, "Optimal
/// Solution of Scheduling Problems Using Lagrange Multipliers: Part I"). For any
/// penalty and any u >= 0 the jobs decouple:
///
///   cost >= sum over jobs of min over its timetables of (its cost + the u that it occupies)
///           - sum of all u.
///
/// A timetable is the job's delay at each machine, which never falls along its route. Needs
/// `duals_apply`.
template <class Cost>
class capacity_relaxation {
 public:
  static constexpr std::int64_t closed = std::int64_t{1} << 60;

  /// If the job starts at its release and never waits. It is later by `delay` at least.
  struct operation {
    ticks start;
    ticks end;
    ticks delay;
  };

  /// Multipliers end with the `guide`, and bounds reach its cost at most.
  capacity_relaxation(const any_evaluator<Cost>& model, const dual_guide<Cost>& guide)
      : jobs(model.shop().job_count()),
        machines(model.shop().machine_count()),
        scale(guide.cost),
        operations_(jobs * machines) {
    const line& rules = model.line();
    shift = std::max(bits_of(guide.last) - time_bits, 0);
    end = (guide.last >> shift) + 1;
    for (job_id j = 0; j < jobs; ++j) {
      ticks clock = rules.shop().release(j) >> shift;
      follow_route(rules, rules.empty_front(), j, [&](machine_id k, const visit& stay) {
        clock += (rules.pause_before(j, k) + rules.shop().time(j, k)) >> shift;
        operations_[(j * machines) + k] = {.start = clock - (stay.load >> shift),
                                           .end = clock,
                                           .delay = ((stay.head + stay.load) >> shift) - clock};
      });
    }
    for (const visit& total : machine_totals(rules)) opens.push_back(total.head >> shift);
  }

  [[nodiscard]] const operation& at(job_id j, machine_id k) const {
    return operations_[(j * machines) + k];
  }

  /// Halves the cells, and interpolates.
  [[nodiscard]] capacity_multipliers refined(const capacity_multipliers& coarse) const {
    capacity_multipliers fine(machines, end, coarse.bits - 1);
    for (machine_id k = 0; k < machines; ++k) {
      const std::int64_t* from = &coarse.rates[k * coarse.stride()];
      for (std::size_t cell = 0; cell < fine.cells; ++cell) {
        const std::size_t own = (cell + 1) / 2;
        const std::size_t near = cell % 2 == 0 ? own + 1 : own - 1;
        fine.rates[(k * fine.stride()) + cell] = ((3 * from[own]) + from[near]) / 4;
      }
    }
    fine.add_up();
    return fine;
  }

  /// The job's least cost by its delay in cells. The last is for all later ones. `Within`, here
  /// and below: every delay inside a cell counts, as a bound needs, and not only its first.
  template <bool Within>
  void cost_job(const any_evaluator<Cost>& model, job_id j, const capacity_multipliers& u,
                std::int64_t* costs) const {
    const ticks horizon = model.horizon();
    const ticks spread = Within ? (u.width() << shift) - 1 : 0;
    ticks time = at(j, machines - 1).end;
    for (std::size_t cell = 0; cell < u.cells; ++cell, time += u.width()) {
      const ticks first = std::min(time << shift, horizon);
      const ticks last = cell + 1 < u.cells ? std::min(first + spread, horizon) : horizon;
      costs[cell] = scale.scale(least_cost(model, j, first, last));
    }
  }

  /// Calls `each(delay in cells, the u that the operation then occupies)` for its rising delays.
  template <bool Within, class Each>
  [[gnu::always_inline]] void for_each_delay(job_id j, machine_id k, const capacity_multipliers& u,
                                             const Each& each) const {
    const operation own = at(j, k);
    const std::size_t last = u.cells - 1;
    const ticks spread = u.width() - 1;
    const ticks row = static_cast<ticks>(k * u.stride()) + 1;
    const auto from = static_cast<std::size_t>(row + (own.start >> u.bits));
    const auto to = static_cast<std::size_t>(row + (own.end >> u.bits));
    const std::int64_t* rates = u.rates.data();
    const std::int64_t* sums = u.sums.data();
    for (auto c = static_cast<std::size_t>(own.delay >> u.bits); c < last; ++c) {
      std::int64_t paid = sums[to + c] + (rates[to + c] * (own.end & spread)) - sums[from + c] -
                          (rates[from + c] * (own.start & spread));
      if constexpr (Within) {
        const std::int64_t fall = std::max(rates[from + c], rates[from + c + 1]) -
                                  std::min(rates[to + c], rates[to + c + 1]);
        paid -= std::clamp<std::int64_t>(fall * spread, 0, paid);
      }
      each(c, paid);
    }
    each(last, 0);
  }

  /// The least that the job pays, with its `costs`. Row k + 1 of `table` becomes the least up to
  /// machine k, with a delay of at most each number of cells. O(machines x cells).
  template <bool Within>
  std::int64_t cheapest(job_id j, const capacity_multipliers& u, const std::int64_t* costs,
                        std::int64_t* table) const {
    std::int64_t least = closed;
    std::fill_n(table, u.cells, 0);
    const std::int64_t* zeros = table;
    for (machine_id k = 0; k < machines; ++k) {
      const std::int64_t* before = table;
      table += u.cells;
      const std::int64_t* own = k + 1 == machines ? costs : zeros;
      std::fill_n(table, at(j, k).delay >> u.bits, closed);
      least = closed;
      for_each_delay<Within>(j, k, u, [&](std::size_t c, std::int64_t paid) {
        table[c] = least = std::min(least, before[c] + paid + own[c]);
      });
    }
    return least;
  }

  std::size_t jobs;
  std::size_t machines;
  fixed_point<Cost, 36> scale;
  int shift = 0;  ///< A unit of time is 2^shift ticks. Every end is rounded down to one.
  ticks end = 0;
  plain_vector<ticks> opens;  ///< No job is on the machine before.

 private:
  static constexpr int time_bits = 17;

  scratch<operation> operations_;  // By job, then machine.
};

}  // namespace flowshop::detail
