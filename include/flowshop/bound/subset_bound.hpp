#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <flowshop/bound/fixed_point.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// For every set of jobs, a bound on what they cost when they come last, under any penalty. A job
/// completes no earlier than each machine allows after the loads of all jobs before it. That
/// depends on their set and not on their order, so a dynamic programme over the sets finds the best
/// order under this relaxation: O(2^jobs x jobs x machines). Needs `additive`, `unimodal` and
/// `line_is_relaxation`.
template <class Cost>
class subset_bound {
 public:
  /// The table then takes 64 MiB.
  static constexpr std::size_t most_jobs = 25;

  /// Roughly the nanoseconds that `build` takes.
  static std::size_t effort(const instance& shop) {
    if (shop.job_count() > most_jobs) return std::numeric_limits<std::size_t>::max();
    return (std::size_t{1} << shop.job_count()) * (60 + (8 * shop.machine_count()));
  }

  /// Bounds reach `ceiling` at most. If it is interrupted, the bound stays unready.
  void build(const any_evaluator<Cost>& model, Cost ceiling, const interruption& interrupted) {
    const std::size_t jobs = model.shop().job_count();
    scale_ = fixed_point<Cost>(ceiling);
    const grid view = lay_out(model);
    const std::size_t sets = std::size_t{1} << jobs;
    const scratch<lane> totals(view.machines * (jobs + 1) * 2);
    table_ = scratch<std::uint16_t>(sets);
    for (std::size_t first = 0; first < sets; first += batch) {
      if (interrupted()) return;
      fill_in(view, first, std::min(first + batch, sets), totals.data());
    }
    ready_ = true;
  }

  [[nodiscard]] bool ready() const { return ready_; }

  /// Bit j of `missing` stands for job j.
  Cost operator()(std::uint64_t missing) const {
    return scale_.restore(std::int64_t{table_[missing]} << dropped_bits);
  }

 private:
  using lane = std::int16_t;

  static constexpr std::size_t width = 32;  // At least `most_jobs`, and whole vectors.
  static constexpr std::size_t cells = 4096;
  static constexpr std::size_t batch = 1024;
  static constexpr int dropped_bits = 14;  // From a scaled cost to an entry of the table.

  // Times are rounded down to fit the lanes, and completions to fit the cells.
  struct grid {
    std::size_t jobs = 0;
    std::size_t machines = 0;
    int cell_shift = 0;
    scratch<lane> heads;  // By machine, then job.
    scratch<lane> loads;
    scratch<lane> spans;           // The load and the tail.
    scratch<std::uint16_t> costs;  // By job, then cell.
  };

  [[nodiscard]] grid lay_out(const any_evaluator<Cost>& model) const {
    const line& rules = model.line();
    grid view;
    view.jobs = rules.shop().job_count();
    view.machines = rules.shop().machine_count();
    const int bits = 64 - std::countl_zero(static_cast<std::uint64_t>(rules.horizon()));
    const int shift = std::max(bits - 14, 0);
    view.cell_shift = std::max(bits - shift - std::countr_zero(cells), 0);
    for (scratch<lane>* each : {&view.heads, &view.loads, &view.spans}) {
      *each = scratch<lane>(view.machines * width);
    }
    view.costs = scratch<std::uint16_t>(view.jobs * cells);
    for (job_id j = 0; j < view.jobs; ++j) {
      follow_route(rules, rules.empty_front(), j, [&](machine_id k, const visit& stay) {
        view.heads[(k * width) + j] = static_cast<lane>(stay.head >> shift);
        view.loads[(k * width) + j] = static_cast<lane>(stay.load >> shift);
        view.spans[(k * width) + j] = static_cast<lane>((stay.load + stay.tail) >> shift);
      });
      for (std::size_t cell = 0; cell < cells; ++cell) {
        const ticks time = static_cast<ticks>(cell) << (shift + view.cell_shift);
        const ticks first = std::clamp(time, rules.earliest(j), model.horizon());
        const std::int64_t cost = scale_.scale(least_cost(model, j, first, model.horizon()));
        view.costs[(j * cells) + cell] =
            static_cast<std::uint16_t>(std::min<std::int64_t>(cost >> dropped_bits, 0xffff));
      }
    }
    return view;
  }

  // Works out the sets from `first` to `end`. Row i of `totals` holds, per machine, the least head
  // and the total load of the jobs from i on that are not in the set; counting up changes few rows.
  [[gnu::noinline]] void fill_in(const grid& view, std::size_t first, std::size_t end,
                                 lane* totals) {
    constexpr lane never = std::numeric_limits<lane>::max();
    const std::size_t machines = view.machines;
    const std::size_t all = (std::size_t{1} << view.jobs) - 1;
    std::uint16_t* table = table_.data();
    for (std::size_t k = 0; k < machines; ++k) totals[2 * ((view.jobs * machines) + k)] = never;
    for (std::size_t set = first; set < end; ++set) {
      const auto changed =
          set == 0 ? view.jobs : static_cast<std::size_t>(std::countr_zero(set)) + 1;
      for (std::size_t j = changed; j-- > 0;) {
        const bool placed = (set >> j & 1U) == 0;
        lane* row = &totals[2 * j * machines];
        const lane* above = row + (2 * machines);
        for (std::size_t k = 0; k < machines; ++k) {
          row[2 * k] = std::min(above[2 * k], placed ? view.heads[(k * width) + j] : never);
          row[(2 * k) + 1] =
              static_cast<lane>(above[(2 * k) + 1] + (placed ? view.loads[(k * width) + j] : 0));
        }
      }
      lane ends[width] = {};
      for (std::size_t k = 0; k < machines && set != all; ++k) {
        const int free = totals[2 * k] + totals[(2 * k) + 1];
        const lane* spans = &view.spans[k * width];
        for (std::size_t j = 0; j < width; ++j)
          ends[j] = std::max(ends[j], static_cast<lane>(free + spans[j]));
      }
      int least = set == 0 ? 0 : std::numeric_limits<std::uint16_t>::max();
      for (std::size_t left = set; left != 0; left &= left - 1) {
        const auto j = static_cast<std::size_t>(std::countr_zero(left));
        const auto cell = std::min(static_cast<std::size_t>(ends[j] >> view.cell_shift), cells - 1);
        least =
            std::min(least, view.costs[(j * cells) + cell] + table[set ^ (std::size_t{1} << j)]);
      }
      table[set] = static_cast<std::uint16_t>(least);
    }
  }

  fixed_point<Cost> scale_{0};
  scratch<std::uint16_t> table_;
  bool ready_ = false;
};

}  // namespace flowshop::detail
