#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <utility>

#include <flowshop/evaluate/kernels/lane_layout.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/penalty/objective_concept.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// The loops of `job_costs` around one `Rule`, which has
///
///   Cost operator()(const job_terms<Cost>&, job_id, ticks completion) const;
///   Cost worst(const job&, const job_terms<Cost>&, job_id, ticks horizon) const;
///
/// and perhaps `narrow` and `one_side`, as in `penalty_rule`. They are the only hot code that
/// depends on a user's objective.
template <class Cost, class Rule, combine How>
class inlined_costs : public job_costs<Cost> {
 public:
  inlined_costs(plain_vector<job_terms<Cost>> terms, Rule rule, int degree = no_degree)
      : job_costs<Cost>(std::move(terms), degree), rule_(std::move(rule)) {}

  [[nodiscard, gnu::noinline]] Cost operator()(job_id job, ticks completion) const final {
    return rule_(this->terms()[job], job, completion);
  }

  void each(sequence_view jobs, const ticks* times, ticks offset, Cost* out) const final {
    const job_terms<Cost>* terms = this->terms().data();
    for (const job_id job : jobs) *out++ = rule_(terms[job], job, *times++ + offset);
  }

  void over_time(job_id job, ticks first, ticks step, std::span<Cost> out) const final {
    const job_terms<Cost> terms = this->terms()[job];
    if constexpr (requires { rule_.one_side(terms, job, first, out.data()); }) {
      if (step == 1 && std::ssize(out) == tick_batch &&
          (first > terms.target || first + tick_batch <= terms.target)) {
        return rule_.one_side(terms, job, first, out.data());
      }
    }
    for (Cost& cost : out) {
      cost = rule_(terms, job, first);
      first += step;
    }
  }

  void add_rows(const steps& work, const lane_layout& layout, std::size_t lanes,
                Cost* totals) const final {
#if defined(__x86_64__)
    if constexpr (requires { &Rule::template narrow<std::uint16_t>; }) {
      if (layout.set != isa::baseline && work.shape != ramp::exchange) {
        if (layout.width == 2) return add_narrow_rows<std::uint16_t>(work, layout, lanes, totals);
        if (layout.width == 4) return add_narrow_rows<std::uint32_t>(work, layout, lanes, totals);
      }
    }
#endif
    Cost local[most_lanes];  // No penalty can alias these.
    std::memcpy(local, totals, sizeof local);
    layout.dispatch([&]<class T>(T) { add_typed_rows<T>(work, layout.count, lanes, local); });
    std::memcpy(totals, local, sizeof local);
  }

  [[nodiscard]] Cost worst(const instance& shop, job_id job, ticks horizon) const final {
    return rule_.worst(shop.jobs()[job], this->terms()[job], job, horizon);
  }

  [[nodiscard]] std::unique_ptr<const job_costs<Cost>> of_jobs(sequence_view jobs) const override {
    return std::unique_ptr<const job_costs<Cost>>(
        new inlined_costs(this->terms_of(jobs), rule_, this->degree()));
  }

 private:
  [[gnu::always_inline]] static void take(Cost& total, Cost cost) {
    if constexpr (How == combine::sum) {
      total += cost;
    } else {
      total = cost > total ? cost : total;
    }
  }

  // The penalty sees only completions that a real sequence has. Each lane adds in sequence order,
  // and in code for the baseline processor, so doubles round alike whatever the lanes.
  template <class T>
  [[gnu::always_inline]] void add_typed_rows(const steps& work, std::size_t stride,
                                             std::size_t lanes, Cost* totals) const {
    const T* row = static_cast<const T*>(work.rows);
    for (std::size_t step = 0; step < work.count; ++step, row += stride) {
      const job_id job = work.jobs[step];
      const job_terms<Cost> terms = this->terms()[job];
      const std::size_t active = work.shape == ramp::joining ? step + 1 : lanes;
      // In an exchange, lane `step` takes another job, and splits the others into two ranges.
      for (std::size_t l = 0, end = work.shape == ramp::exchange ? step : active;; end = active) {
#pragma GCC unroll 4
        for (; l < end; ++l) take(totals[l], rule_(terms, job, static_cast<ticks>(row[l])));
        if (l == active) break;
        take(totals[l], (*this)(work.other, static_cast<ticks>(row[l])));
        ++l;
      }
    }
  }

#if defined(__x86_64__)
  // 32 bytes of lanes at a time, in a loop that compilers vectorise if the penalty is plain
  // arithmetic. The target has no fused multiply-add, so doubles still round alike.
  template <class T>
  [[gnu::target("avx2")]] void add_narrow_rows(const steps& work, const lane_layout& layout,
                                               std::size_t lanes, Cost* totals) const {
    constexpr std::size_t group = 32 / sizeof(T);
    const bool joining = work.shape == ramp::joining;
    for (std::size_t first = 0; first < (joining ? work.count : lanes); first += group) {
      Cost sums[group];
      std::memcpy(sums, totals + first, sizeof sums);
      for (std::size_t step = joining ? first : 0; step < work.count; ++step) {
        const T* row = static_cast<const T*>(work.rows) + (step * layout.count) + first;
        const job_id job = work.jobs[step];
        const job_terms<Cost>& terms = this->terms()[job];
        const std::size_t active = std::min((joining ? step + 1 : lanes) - first, group);
        if (active == group && static_cast<T>(terms.target) == terms.target) {
          for (std::size_t l = 0; l < group; ++l) take(sums[l], rule_.narrow(terms, job, row[l]));
        } else {
#pragma GCC unroll 4
          for (std::size_t l = 0; l < active; ++l) take(sums[l], rule_(terms, job, row[l]));
        }
      }
      std::memcpy(totals + first, sums, sizeof sums);
    }
  }
#endif

  Rule rule_;
};

}  // namespace flowshop::detail
