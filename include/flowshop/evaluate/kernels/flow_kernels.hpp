#pragma once

#include <cstddef>
#include <cstdint>

#include <flowshop/evaluate/kernels/lane_layout.hpp>
#include <flowshop/evaluate/kernels/simd.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// Calls `take` with the job's release, then per machine its time and, with `delays`, its pause and
/// set-up. A `mirrored` line has the machines in reverse and no releases: it computes tails.
template <class Take>
void for_each_cell(const line& rules, job_id j, bool delays, bool mirrored, const Take& take) {
  const instance& shop = rules.shop();
  take(mirrored ? 0 : shop.release(j));
  for (machine_id step = 0; step < shop.machine_count(); ++step) {
    const machine_id k = mirrored ? shop.machine_count() - 1 - step : step;
    take(shop.time(j, k));
    if (!delays) continue;
    take(step == 0 ? 0 : rules.pause_before(j, mirrored ? k + 1 : k));
    take(rules.setup(j, k));
  }
}

/// A row per job, as `for_each_cell` gives it.
class cell_table {
 public:
  cell_table() = default;

  cell_table(const line& rules, const lane_layout& lanes, bool delays, bool mirrored)
      : machines_(rules.shop().machine_count()),
        stride_(1 + (machines_ * (delays ? 3 : 1))),
        cells_(rules.shop().job_count() * stride_ * (lanes.width == 8 ? 8 : 4)) {
    lanes.dispatch([&]<class T>(T) {
      auto* next = reinterpret_cast<cell<T>*>(cells_.data());
      for (job_id j = 0; j < rules.shop().job_count(); ++j) {
        for_each_cell(rules, j, delays, mirrored,
                      [&](ticks value) { *next++ = to_cell<T>(value); });
      }
    });
  }

  [[nodiscard]] std::size_t machines() const { return machines_; }
  template <class T>
  [[nodiscard]] const cell<T>* of(job_id j) const {
    return reinterpret_cast<const cell<T>*>(cells_.data()) + (j * stride_);
  }

 private:
  std::size_t machines_ = 0;
  std::size_t stride_ = 0;
  shared_table<std::byte> cells_;
};

/// Takes `Jobs` jobs through the machines in one pass, which keeps the front in a register between
/// them and gives the processor independent chains to overlap. `Access` says where fronts and
/// times come from, for scalars or for lanes. Under blocking a job leaves a machine only once it
/// starts on the next, so there a pass takes one job.
template <class Rule, std::size_t Jobs, class Time, class Access>
[[gnu::always_inline]] inline void flow_pass(const Access& access, std::size_t machines) {
  static_assert(Jobs == 1 || !Rule::blocks);
  constexpr std::size_t per_machine = Rule::delays ? 3 : 1;
  Time clock[Jobs];
#pragma GCC unroll 4
  for (std::size_t t = 0; t < Jobs; ++t) access.fetch(clock[t], t, 0);
  for (machine_id k = 0; k < machines; ++k) {
    Time here;
    Time behind{};
    access.read(here, k);
#pragma GCC unroll 4
    for (std::size_t t = 0; t < Jobs; ++t) {
      Time time;
      Time pause{};
      Time setup{};
      access.fetch(time, t, 1 + (k * per_machine));
      if constexpr (Rule::delays) {
        access.fetch(pause, t, 2 + (k * per_machine));
        access.fetch(setup, t, 3 + (k * per_machine));
      }
      Rule::operate(clock[t], here, behind, time, pause, setup);
      if constexpr (!Rule::blocks) access.write(here, t, k);
    }
    if constexpr (Rule::blocks) {
      if (k > 0) access.write(behind, 0, k - 1);
    }
  }
  if constexpr (Rule::blocks) access.write(clock[0], 0, machines - 1);
#pragma GCC unroll 4
  for (std::size_t t = 0; t < Jobs; ++t) access.complete(clock[t], t);
}

/// `flow_pass` without pauses, set-ups or blocking, as a wavefront: each job is one machine behind
/// the job before it, so the operations of one turn do not wait for each other. It needs at least
/// `Jobs` - 1 machines.
template <class Rule, std::size_t Jobs, class Time, class Access>
[[gnu::always_inline]] inline void wavefront_pass(const Access& access, std::size_t machines) {
  static_assert(!Rule::blocks && !Rule::delays);
  Time clock[Jobs];
  // The jobs from `first` to `last` each do one operation, job t on machine `lead` - t.
  const auto turn = [&](std::size_t lead, std::size_t first, std::size_t last)
                        __attribute__((always_inline)) {
#pragma GCC unroll 8
                          for (std::size_t done = 0; done <= last - first; ++done) {
                            const std::size_t t = last - done;
                            Time here = clock[t == 0 ? 0 : t - 1];
                            Time time;
                            Time unused{};
                            if (t == 0) access.read(here, lead);
                            access.fetch(time, t, 1 + lead - t);
                            Rule::operate(clock[t], here, unused, time, unused, unused);
                            access.write(here, t, lead - t);
                          }
                        };
#pragma GCC unroll 8
  for (std::size_t t = 0; t < Jobs; ++t) access.fetch(clock[t], t, 0);
#pragma GCC unroll 8
  for (std::size_t t = 0; t + 1 < Jobs; ++t) turn(t, 0, t);
  for (machine_id lead = Jobs - 1; lead < machines; ++lead) turn(lead, 0, Jobs - 1);
#pragma GCC unroll 8
  for (std::size_t t = 1; t < Jobs; ++t) turn(machines + t - 1, t, Jobs - 1);
#pragma GCC unroll 8
  for (std::size_t t = 0; t < Jobs; ++t) access.complete(clock[t], t);
}

/// Fronts as columns of a matrix: machine k is `k * down` entries from the top of its column, and
/// the front after each job goes `across` entries from the one before.
template <class T, std::size_t Jobs>
struct column_access {
  using time = cell<T>;

  void fetch(time& to, std::size_t t, std::size_t index) const {
    to = static_cast<T>(cells[t][index]);
  }
  void read(time& to, machine_id k) const { to = top[static_cast<std::ptrdiff_t>(k) * down]; }
  void write(time value, std::size_t t, machine_id k) const {
    const std::ptrdiff_t column = static_cast<std::ptrdiff_t>(t + 1) * across;
    top[(static_cast<std::ptrdiff_t>(k) * down) + column] = static_cast<T>(value);
  }
  void complete(time /*clock*/, std::size_t /*t*/) const {}

  T* top;
  std::ptrdiff_t down;
  std::ptrdiff_t across;
  const cell<T>* cells[Jobs];
};

/// The fronts after each of `count` jobs, going `Across` from the column at `top`: 1 for heads, -1
/// for tails, whose jobs are read backwards too, and 0 in place.
template <class Rule, std::ptrdiff_t Across, class T>
void advance_columns(const cell_table& table, T* top, std::ptrdiff_t down, const job_id* jobs,
                     std::size_t count) {
  const auto pass = [&]<std::size_t Jobs>(std::size_t done) {
    const auto first = static_cast<std::ptrdiff_t>(done);
    column_access<T, Jobs> access{top + (first * Across), down, Across, {}};
#pragma GCC unroll 4
    for (std::size_t t = 0; t < Jobs; ++t) {
      access.cells[t] = table.of<T>(jobs[(first + static_cast<std::ptrdiff_t>(t)) * Across]);
    }
    flow_pass<Rule, Jobs, cell<T>>(access, table.machines());
  };
  std::size_t done = 0;
  if constexpr (!Rule::blocks && Across != 0) {
    for (; done + 3 <= count; done += 3) pass.template operator()<3>(done);
  }
  for (; done < count; ++done) pass.template operator()<1>(done);
}

/// One front per lane, machine by machine.
template <class Rule, class T, ramp Ramp, std::size_t Jobs, class V>
struct lane_access {
  [[gnu::always_inline]] void fetch(V& to, std::size_t t, std::size_t index) const {
    broadcast(to, cells[t][index]);
    if constexpr (Ramp == ramp::exchange) {
      V instead;
      broadcast(instead, other[index]);
      take(to, instead, masks[t]);
    } else if constexpr (Ramp == ramp::joining && !Rule::blocks) {
      to &= masks[t];  // A job of no length leaves a front as it is, once a real one has passed.
    }
  }
  [[gnu::always_inline]] void read(V& to, machine_id k) const {
    load(to, fronts + (k * sizeof(V)));
  }
  [[gnu::always_inline]] void write(const V& value, std::size_t t, machine_id k) const {
    if constexpr (Ramp == ramp::joining && Rule::blocks) {
      V kept;
      read(kept, k);
      take(kept, value, masks[0]);
      store(fronts + (k * sizeof(V)), kept);
    } else if (t + 1 == Jobs) {
      store(fronts + (k * sizeof(V)), value);
    }
  }
  [[gnu::always_inline]] void complete(const V& clock, std::size_t t) const {
    store(rows + (t * sizeof(V)), clock);
  }

  V masks[Jobs];
  const cell<T>* cells[Jobs];
  const cell<T>* other;
  std::byte* fronts;
  std::byte* rows;
};

/// Moves the lanes' `fronts` through a run of steps, and writes their rows.
template <class Rule, class T, ramp Ramp>
struct flow_kernel {
  static constexpr std::size_t wave = 6;  // The jobs of a wavefront.

  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const cell_table* table, std::byte* fronts,
                                         const steps* work) {
    using V = vec<T, Bytes>;
    constexpr bool waves = Ramp == ramp::none && !Rule::delays && !Rule::blocks && sizeof(T) < 8;
    constexpr std::size_t most = Ramp == ramp::exchange || sizeof(T) == 8 || waves ? 2 : 4;
    const std::size_t count = work->count;
    std::size_t done = 0;
    if constexpr (waves) {
      for (; done + wave <= count && table->machines() + 1 >= wave; done += wave) {
        pass<wave, V>(*table, fronts, *work, done);
      }
    }
    if constexpr (!Rule::blocks) {
      for (; done + most <= count; done += most) pass<most, V>(*table, fronts, *work, done);
    }
    for (; done < count; ++done) pass<1, V>(*table, fronts, *work, done);
  }

  template <std::size_t Jobs, class V>
  [[gnu::always_inline]] static void pass(const cell_table& table, std::byte* fronts,
                                          const steps& work, std::size_t first) {
    lane_access<Rule, T, Ramp, Jobs, V> access;
    access.other = table.of<T>(work.other);
    access.fronts = fronts;
    access.rows = static_cast<std::byte*>(work.rows) + (first * sizeof(V));
#pragma GCC unroll 8
    for (std::size_t t = 0; t < Jobs; ++t) {
      access.cells[t] = table.of<T>(work.jobs[first + t]);
      if constexpr (Ramp != ramp::none) ramp_mask<Ramp>(access.masks[t], first + t);
    }
    if constexpr (Jobs == wave) {
      wavefront_pass<Rule, Jobs, V>(access, table.machines());
    } else {
      flow_pass<Rule, Jobs, V>(access, table.machines());
    }
  }
};

/// One job between a head and a tail in each lane, which are columns of two matrices.
template <class T, class V>
struct joining_access {
  [[gnu::always_inline]] void fetch(V& to, std::size_t /*t*/, std::size_t index) const {
    broadcast(to, cells[index]);
  }
  [[gnu::always_inline]] void read(V& to, machine_id k) const { load(to, heads + (k * down)); }
  [[gnu::always_inline]] void write(const V& value, std::size_t /*t*/, machine_id k) const {
    V tail;
    load(tail, tails + (k * down));
    raise_to(*longest, value + tail);
  }
  [[gnu::always_inline]] void complete(const V& /*clock*/, std::size_t /*t*/) const {}

  const cell<T>* cells;
  const T* heads;
  const T* tails;
  std::size_t down;
  V* longest;
};

/// The makespans with `job` at `count` positions, rounded up to whole blocks of lanes.
template <class Rule, class T>
struct makespan_kernel {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const cell_table* table, job_id job, const void* heads,
                                         const void* tails, std::size_t down, std::size_t count,
                                         ticks* out) {
    using V = vec<T, Bytes>;
    constexpr std::size_t lanes = Bytes / sizeof(T);
    for (std::size_t first = 0; first < count; first += lanes) {
      V longest{};
      const joining_access<T, V> access{table->of<T>(job), static_cast<const T*>(heads) + first,
                                        static_cast<const T*>(tails) + first, down, &longest};
      flow_pass<Rule, 1, V>(access, table->machines());
      T narrow[lanes];
      store(narrow, longest);
      for (std::size_t l = 0; l < lanes; ++l) out[first + l] = static_cast<ticks>(narrow[l]);
    }
  }
};

/// What `front_kernel` does with the lanes' fronts and a matrix of columns.
enum class front_task : std::uint8_t {
  copy_each,  ///< Lane l becomes column l.
  copy_one,   ///< Every lane becomes column 0.
  join,       ///< out = the most of front + column l over the machines: a makespan, given tails.
  compare,    ///< out = the least lag behind column 0, then the most lead over it.
};

template <class T, front_task Task>
struct front_kernel {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(std::byte* fronts, std::size_t machines, const T* columns,
                                         std::size_t down, std::byte* out) {
    using V = vec<T, Bytes>;
    V most{};
    V least = ~V{};
    for (machine_id k = 0; k < machines; ++k) {
      V column;
      if constexpr (Task == front_task::copy_each || Task == front_task::join) {
        load(column, columns + (k * down));
      } else {
        fill(column, columns[k * down]);
      }
      if constexpr (Task == front_task::copy_each || Task == front_task::copy_one) {
        store(fronts + (k * Bytes), column);
      } else {
        V front;
        load(front, fronts + (k * Bytes));
        if constexpr (Task == front_task::join) {
          raise_to(most, front + column);
        } else {
          V later = front;
          raise_to(later, column);
          lower_to(least, later - column);
          raise_to(most, later - front);
        }
      }
    }
    if constexpr (Task == front_task::join) store(out, most);
    if constexpr (Task == front_task::compare) {
      store(out, least);
      store(out + Bytes, most);
    }
  }
};

}  // namespace flowshop::detail
