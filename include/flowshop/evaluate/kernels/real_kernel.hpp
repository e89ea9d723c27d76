#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include <flowshop/evaluate/kernels/lane_layout.hpp>
#include <flowshop/evaluate/kernels/simd.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/real/real_recurrence.hpp>
#include <flowshop/timing/real/real_rules.hpp>
#include <flowshop/timing/recurrence.hpp>

namespace flowshop::detail {

/// The tables of a real line in the cells of one lane type. What no lane can hold stands for
/// "never", and becomes the most that one can.
class real_table {
 public:
  real_table() = default;

  template <class T>
  real_table(const real_rules& rules, T /*lane*/) {
    const std::vector<ticks>* sources[] = {&rules.cells, &rules.changeovers, &rules.edges};
    for (std::size_t i = 0; i < 3; ++i) {
      parts_[i] = sources[i]->data();
      if constexpr (sizeof(T) < sizeof(ticks)) {
        own_[i] = shared_table<std::uint32_t>(sources[i]->size());
        parts_[i] = own_[i].data();
        std::transform(sources[i]->begin(), sources[i]->end(), own_[i].data(), [](ticks value) {
          return to_cell<T>(std::min<ticks>(value, std::numeric_limits<T>::max()));
        });
      }
    }
  }

  template <class T>
  [[nodiscard]] rule_cells<cell<T>> as() const {
    return {static_cast<const cell<T>*>(parts_[0]), static_cast<const cell<T>*>(parts_[1]),
            static_cast<const cell<T>*>(parts_[2])};
  }

 private:
  const void* parts_[3] = {};
  shared_table<std::uint32_t> own_[3];
};

/// A block of lanes on a real line.
struct real_block {
  const real_rules* rules = nullptr;
  const real_table* table = nullptr;
  std::byte* states = nullptr;
  std::byte* kept = nullptr;  ///< Two vectors per machine.
  std::uint32_t* cursors = nullptr;
  std::size_t lanes = 0;  ///< The others hold anything.
  std::size_t last = 0;   ///< The family that every lane has taken last.
};

/// The `Access` of a `real_recurrence`, for one step of a block. In a ramp one lane is `singled`
/// out, since it joins or takes the other job; in an exchange the lane before it has just done so.
template <class T, ramp Ramp, class V>
struct real_access {
  [[gnu::always_inline]] void aim(const real_block& block, const steps& work, std::size_t step) {
    const real_rules& rules = *block.rules;
    const rule_cells<cell<T>> cells = block.table->as<T>();
    const std::size_t last = step == 0 ? block.last : rules.family[work.jobs[step - 1]];
    const std::size_t family = rules.family[work.jobs[step]];
    lane_masks::first(live, block.lanes * sizeof(T));
    active = live;
    job = cells.jobs + (work.jobs[step] * rules.stride());
    row = cells.changeovers + rules.row(last, family);
    edges = cells.edges;
    states = block.states;
    kept = block.kept;
    cursors = block.cursors;
    if constexpr (Ramp == ramp::joining) {
      ramp_mask<ramp::joining>(active, step);
      singled_row = cells.changeovers + rules.row(block.last, family);
    } else if constexpr (Ramp == ramp::exchange) {
      previous = V{};
      if (step > 0) ramp_mask<ramp::exchange>(previous, step - 1);
      other = cells.jobs + (work.other * rules.stride());
      singled_row = cells.changeovers + rules.row(last, rules.family[work.other]);
      previous_row = cells.changeovers + rules.row(rules.family[work.other], family);
    }
    if constexpr (Ramp != ramp::none) ramp_mask<ramp::exchange>(singled, step);
  }

  /// Zeroes the lanes that have yet to join.
  [[gnu::always_inline]] void mask([[maybe_unused]] V& value) const {
    if constexpr (Ramp == ramp::joining) value &= active;
  }
  [[gnu::always_inline]] void fetch(V& to, std::size_t index) const {
    broadcast(to, job[index]);
    if constexpr (Ramp == ramp::exchange) blend(to, other[index], singled);
  }
  [[gnu::always_inline]] void changeover(V& to, machine_id k) const {
    broadcast(to, row[k]);
    if constexpr (Ramp != ramp::none) blend(to, singled_row[k], singled);
    if constexpr (Ramp == ramp::exchange) blend(to, previous_row[k], previous);
  }
  [[gnu::always_inline]] void edge(V& to, std::size_t index) const { broadcast(to, edges[index]); }
  [[gnu::always_inline]] void read(V& to, std::size_t index) const {
    load(to, states + (index * sizeof(V)));
  }
  [[gnu::always_inline]] void write(const V& value, std::size_t index) const {
    V merged = value;
    if constexpr (Ramp == ramp::joining) {
      read(merged, index);
      take(merged, value, active);
    }
    store(states + (index * sizeof(V)), merged);
  }
  [[gnu::always_inline]] void keep(const V& value, std::size_t index) const {
    store(kept + (index * sizeof(V)), value);
  }
  [[gnu::always_inline]] void recall(V& to, std::size_t index) const {
    load(to, kept + (index * sizeof(V)));
  }
  [[gnu::always_inline]] bool any(const V& value) const { return any_within(value, active); }
  [[gnu::always_inline]] bool any_to_come(const V& value) const { return any_within(value, live); }

  [[gnu::always_inline]] static void blend(V& to, const cell<T>& value, const V& mask) {
    V instead;
    broadcast(instead, value);
    take(to, instead, mask);
  }

  V live;
  V active;
  V singled;
  V previous;
  const cell<T>* job;
  const cell<T>* other;
  const cell<T>* row;
  const cell<T>* singled_row;
  const cell<T>* previous_row;
  const cell<T>* edges;
  std::byte* states;
  std::byte* kept;
  std::uint32_t* cursors;
};

/// Moves the lanes' states through a run of steps, and writes their rows.
template <unsigned Features, class T, ramp Ramp>
struct real_kernel {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const real_block* block, const steps* given) {
    using V = vec<T, Bytes>;
    using access = real_access<T, Ramp, V>;
    const steps work = *given;
    const real_rules& rules = *block->rules;
    if constexpr ((Features & ~feature::delays) == 0) {
      constexpr std::size_t most = Ramp == ramp::none ? 4 : (Ramp == ramp::joining ? 2 : 1);
      std::size_t step = 0;
      if constexpr (most > 1) {
        for (; step + most <= work.count; step += most) pass<most, V>(*block, work, step);
      }
      for (; step < work.count; ++step) pass<1, V>(*block, work, step);
    } else {
      access at{};
      const real_recurrence<Features, V, access> rule(rules, at);
      for (std::size_t step = 0; step < work.count; ++step) {
        at.aim(*block, work, step);
        V clock;
        at.fetch(clock, 0);
        rule(clock);
        store(static_cast<std::byte*>(work.rows) + (step * Bytes), clock);
      }
    }
  }

  // With delays alone, as `flow_pass`: several jobs at once. A lane that has yet to join takes a
  // job of no length.
  template <std::size_t Jobs, class V>
  [[gnu::always_inline]] static void pass(const real_block& block, const steps& work,
                                          std::size_t first) {
    real_access<T, Ramp, V> at[Jobs];
    V clock[Jobs];
#pragma GCC unroll 4
    for (std::size_t t = 0; t < Jobs; ++t) {
      at[t].aim(block, work, first + t);
      at[t].fetch(clock[t], 0);
      at[t].mask(clock[t]);
    }
    for (machine_id k = 0, machines = block.rules->machines; k < machines; ++k) {
      V here;
      at[0].read(here, k);
#pragma GCC unroll 4
      for (std::size_t t = 0; t < Jobs; ++t) {
        V time;
        V setup;
        V pause{};
        at[t].fetch(time, field::of(k, field::time));
        at[t].changeover(setup, k);
        if constexpr (Features != feature::changeovers) {
          at[t].fetch(pause, field::of(k, field::own_setup));
          setup += pause;
          at[t].fetch(pause, field::of(k, field::least));
          at[t].mask(pause);
        }
        at[t].mask(time);
        at[t].mask(setup);
        recurrence<false, true>::operate(clock[t], here, here, time, pause, setup);
      }
      store(at[0].states + (k * sizeof(V)), here);
    }
#pragma GCC unroll 4
    for (std::size_t t = 0; t < Jobs; ++t) {
      store(static_cast<std::byte*>(work.rows) + ((first + t) * sizeof(V)), clock[t]);
    }
  }
};

/// Calls `each<Features>()` for the fewest features that have kernels and cover `needed`. A timing
/// model has kernels only for what is `Possible` under it, and wide lanes only the general ones.
template <unsigned Possible, class T, class Each>
void with_features(unsigned needed, const Each& each) {
  constexpr unsigned steady = feature::all & ~feature::breaks;
  const auto covers = [&]<unsigned Features, unsigned Telling>() {
    if constexpr ((Possible & Telling) == 0 || (sizeof(T) == 8 && Features != steady)) {
      return false;
    } else {
      if ((needed & ~Features) != 0) return false;
      each.template operator()<Features>();
      return true;
    }
  };
  if (covers.template operator()<feature::changeovers, feature::changeovers>() ||
      covers.template operator()<feature::least_lags | feature::most_lags, feature::most_lags>() ||
      covers.template operator()<feature::buffers, feature::buffers>() ||
      covers.template operator()<feature::delays, feature::changeovers>() ||
      covers.template operator()<steady, steady>() ||
      covers.template operator()<feature::delays | feature::breaks, feature::breaks>()) {
    return;
  }
  if constexpr ((Possible & feature::breaks) != 0) each.template operator()<feature::all>();
}

}  // namespace flowshop::detail
