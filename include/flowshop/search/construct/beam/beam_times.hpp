#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <flowshop/evaluate/isa.hpp>
#include <flowshop/search/construct/beam/expansion_kernels.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// A line in 32 bits, in a coarser unit of time if need be, seen from its start or from its end.
/// The jobs are kept twice: by id for a single job, and by column for the kernels. Columns are
/// given up as their jobs drop out of the beam.
template <class = void>
class beam_times {
 public:
  beam_times(const line& rules, ticks horizon, bool mirrored)
      : machines_(rules.shop().machine_count()),
        waits_(rules.waits()),
        delays_(waits_ == waiting::on_machine ||
                (waits_ == waiting::in_buffer && (rules.has_pauses() || rules.has_setups()))),
        stride_(1 + (machines_ * (delays_ ? 3 : 1))),
        rows_(rules.shop().job_count() * stride_),
        leads_(rigid() ? rules.shop().job_count() * machines_ : 0),
        columns_((rules.shop().job_count() + group_size) * stride_) {
    origin_ = horizon;
    for (job_id j = 0; j < rules.shop().job_count(); ++j) {
      origin_ = std::min(origin_, std::max(rules.shop().release(j), rules.empty_front()[0]));
    }
    while (((horizon - origin_) >> shift_) >= (ticks{1} << 28)) ++shift_;
    for (job_id j = 0; j < rules.shop().job_count(); ++j) {
      if (rigid()) {
        add_rigid(rules, j);
      } else {
        add_flowing(rules, j, mirrored);
      }
    }
  }

  [[nodiscard]] bool rigid() const { return waits_ == waiting::never; }
  [[nodiscard]] std::int32_t narrow(ticks time) const {
    constexpr ticks most = ticks{1} << 29;
    return static_cast<std::int32_t>(std::clamp(time >> shift_, -most, most));
  }
  /// As `narrow`, for a point in time. Those count from the first start that any job could have.
  [[nodiscard]] std::int32_t instant(ticks time) const { return narrow(time - origin_); }
  [[nodiscard]] ticks widen(std::int32_t instant) const { return origin_ + (instant * unit()); }
  [[nodiscard]] ticks unit() const { return ticks{1} << shift_; }

  /// Not for rigid jobs.
  [[nodiscard]] std::int32_t time(job_id j, machine_id k) const {
    return rows_[(j * stride_) + 1 + (k * (delays_ ? 3 : 1))];
  }
  /// For rigid jobs: how long before its completion the job leaves machine k.
  [[nodiscard]] std::int32_t lead(job_id j, machine_id k) const {
    return leads_[(j * machines_) + k];
  }

  void set_column(std::size_t column, job_id j) {
    std::int32_t* top =
        &columns_[(column / group_size * stride_ * group_size) + (column % group_size)];
    for (std::size_t i = 0; i < stride_; ++i) top[i * group_size] = rows_[(j * stride_) + i];
  }

  using kernel = void (*)(const expansion*);

  /// Runs a kernel over the first `columns` columns.
  void expand(kernel run, std::size_t columns, expansion work) const {
    work.machines = machines_;
    work.times = columns_.data();
    for (std::size_t left = (columns + group_size - 1) / group_size;; left -= groups_per_call) {
      work.groups = std::min(left, groups_per_call);
      run(&work);
      if (left <= groups_per_call) return;
      work.times += groups_per_call * group_size * stride_;
      work.jobs += groups_per_call;
      work.guides += groups_per_call * group_size;
      work.hits += group_size;
    }
  }

  /// Writes the front after job `j`.
  void advance(const std::int32_t* from, job_id j, std::int32_t* to) const {
    const single_access access{&rows_[j * stride_], from, to};
    if (rigid()) {
      std::int32_t clock = access.row[0];
      for (machine_id k = 0; k < machines_; ++k) hold_back(clock, from[k], access.row[1 + k]);
      for (machine_id k = 0; k < machines_; ++k) to[k] = clock - lead(j, k);
    } else {
      with_flow_rule(
          [&]<class Rule>(Rule) { flow_pass<Rule, 1, std::int32_t>(access, machines_); });
    }
  }

  [[nodiscard]] kernel sum_kernel(isa set) const {
    if (rigid())
      return kernel_for<expansion_kernel<weighted_front, beam_rule<false, false, true>>>(set);
    return with_flow_rule(
        [&]<class Rule>(Rule) { return kernel_for<expansion_kernel<weighted_front, Rule>>(set); });
  }
  /// Not for rigid jobs.
  [[nodiscard]] kernel slack_kernel(isa set) const {
    return with_flow_rule(
        [&]<class Rule>(Rule) { return kernel_for<expansion_kernel<slack_product, Rule>>(set); });
  }

 private:
  struct single_access {
    void fetch(std::int32_t& into, std::size_t /*t*/, std::size_t index) const {
      into = row[index];
    }
    void read(std::int32_t& into, machine_id k) const { into = from[k]; }
    void write(std::int32_t value, std::size_t /*t*/, machine_id k) const { to[k] = value; }
    void complete(std::int32_t /*clock*/, std::size_t /*t*/) const {}

    const std::int32_t* row;
    const std::int32_t* from;
    std::int32_t* to;
  };

  // Blocking always runs with delays, if only of 0, which saves a set of kernels.
  template <class F>
  auto with_flow_rule(const F& f) const -> decltype(f(beam_rule<false, false>{})) {
    if (waits_ == waiting::on_machine) return f(beam_rule<true, true>{});
    return delays_ ? f(beam_rule<false, true>{}) : f(beam_rule<false, false>{});
  }

  void add_flowing(const line& rules, job_id j, bool mirrored) {
    std::int32_t* next = &rows_[j * stride_];
    for_each_cell(rules, j, delays_, mirrored, [&](ticks value) { *next++ = narrow(value); });
    if (!mirrored) rows_[j * stride_] = instant(rules.shop().release(j));
  }

  void add_rigid(const line& rules, job_id j) {
    rows_[j * stride_] = instant(rules.earliest(j));
    for_each_lead(rules, j, [&](machine_id k, const detail::lead& own) {
      leads_[(j * machines_) + k] = narrow(own.leaves);
      rows_[(j * stride_) + 1 + k] = narrow(own.needs);
    });
  }

  std::size_t machines_;
  waiting waits_;
  bool delays_;
  std::size_t stride_;
  int shift_ = 0;
  ticks origin_ = 0;
  scratch<std::int32_t> rows_;
  scratch<std::int32_t> leads_;
  scratch<std::int32_t> columns_;
};

}  // namespace flowshop::detail
