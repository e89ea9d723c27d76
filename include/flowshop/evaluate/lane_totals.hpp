#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include <flowshop/evaluate/kernels/cost_kernel.hpp>
#include <flowshop/evaluate/kernels/lanes.hpp>
#include <flowshop/evaluate/model.hpp>

namespace flowshop::detail {

/// The cost of each lane so far. With `LateOnly` it leaves out earliness, which makes it a bound
/// under idle insertion.
template <class Objective, bool LateOnly>
class lane_totals {
  using model_type = model<Objective>;
  using costs_type = job_costs<Objective>;
  using cost_type = typename Objective::cost_type;

 public:
  explicit lane_totals(const model_type& shared) : model_(&shared) {
    const lane_layout& lanes = shared.lanes;
    const std::size_t per_word = shared.cost_table.empty() ? 1 : 8 / lanes.width;
    for (std::size_t l = 0; l < lanes.count; ++l) {
      slots_[l] =
          static_cast<std::uint8_t>((l % per_word * (lanes.count / per_word)) + (l / per_word));
    }
  }

  [[nodiscard]] cost_type operator[](std::size_t lane) const {
    return totals_[slots_[lane]] + (apart ? start_[lane * stride_] : 0);
  }
  void add(std::size_t lane, cost_type cost) { totals_[slots_[lane]] += cost; }

  /// Lane l starts at `start[l * stride]`, which must stay as it is meanwhile.
  void reset(const cost_type* start, std::size_t stride, std::size_t lanes) {
    start_ = start;
    stride_ = stride;
    lanes_ = lanes;
    totals_ = {};
    for (std::size_t l = 0; !apart && l < lanes; ++l) totals_[l] = start[l * stride];
  }

  [[nodiscard]] cost_type job_cost(job_id job, ticks completion) const {
    return LateOnly ? model_->costs.late(job, completion) : model_->costs(job, completion);
  }

  void add(const steps& work) {
    if constexpr (model_type::has_cost_kernel) {
      if (!model_->cost_table.empty()) {
        add_in_lanes(work);
        return;
      }
    }
    if constexpr (costs_type::is_sum) {
      model_->lanes.dispatch([&]<class T>(T) { add_one_by_one<T>(work); });
    }
  }

 private:
  template <class T>
  auto kernel() const {
    constexpr bool early = !costs_type::regular && !LateOnly;
    if constexpr (costs_type::degree < 2) {
      if (model_->costs.worst_total() <= UINT32_MAX) {
        return kernel_for<cost_kernel<T, costs_type::degree, early, false>>(model_->lanes.set);
      }
    }
    return kernel_for<cost_kernel<T, costs_type::degree, early, true>>(model_->lanes.set);
  }

  void add_in_lanes(const steps& work) {
    const lane_layout& lanes = model_->lanes;
    const auto add_rows = lanes.width == 2 ? kernel<std::uint16_t>() : kernel<std::uint32_t>();
    add_rows(model_->cost_table.data(), &work, model_->weighted, totals_.data());
    for (std::size_t l = 0; work.shape == ramp::exchange && l < work.count; ++l) {
      add(l, job_cost(work.other, lanes.get(work.rows, (l * lanes.count) + l)));
    }
  }

  // The penalty sees only completions that a real sequence has. Each lane adds in sequence order,
  // and in code for the baseline processor, so doubles round alike whatever the lanes.
  template <class T>
  void add_one_by_one(const steps& work) {
    const T* row = static_cast<const T*>(work.rows);
    const std::size_t stride = model_->lanes.count;
    std::array<cost_type, most_lanes> totals = totals_;  // A local, which no penalty can alias.
    for (std::size_t step = 0; step < work.count; ++step, row += stride) {
      const std::size_t lanes = work.shape == ramp::joining ? step + 1 : lanes_;
      const std::size_t exchanged = work.shape == ramp::exchange ? step : lanes;
      const auto add_range = [&](job_id job, std::size_t from, std::size_t to) {
#pragma GCC unroll 4
        for (std::size_t l = from; l < to; ++l) {
          totals[l] += job_cost(job, static_cast<ticks>(row[l]));
        }
      };
      add_range(work.jobs[step], 0, exchanged);
      if (exchanged < lanes) {
        totals[step] += job_cost(work.other, static_cast<ticks>(row[step]));
        for (std::size_t l = step + 1; l < lanes; ++l) {
          totals[l] += job_cost(work.jobs[step], static_cast<ticks>(row[l]));
        }
      }
    }
    totals_ = totals;
  }

  // Whole numbers add up in any order, so the start can be added when a total is read.
  static constexpr bool apart = std::is_integral_v<cost_type>;
  static constexpr std::size_t most_lanes = widest_vector / 2;

  alignas(widest_vector) std::array<cost_type, most_lanes> totals_{};
  std::array<std::uint8_t, most_lanes> slots_{};
  const model_type* model_;
  const cost_type* start_ = nullptr;
  std::size_t stride_ = 0;
  std::size_t lanes_ = 0;
};

}  // namespace flowshop::detail
