#pragma once

#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

#include <flowshop/evaluate/costs/cost_rules.hpp>
#include <flowshop/evaluate/costs/inlined_costs.hpp>
#include <flowshop/evaluate/costs/objective_costs.hpp>
#include <flowshop/evaluate/kernels/cost_kernel.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

template <class Cost, int Degree, bool Early>
using power_rule =
    penalty_rule<Cost, std::conditional_t<Early, power<Degree>, no_penalty>, power<Degree>>;

template <class Cost, int Degree, bool Early, combine How>
class power_costs final : public inlined_costs<Cost, power_rule<Cost, Degree, Early>, How> {
  using row_kernel = typename job_costs<Cost>::row_kernel;

 public:
  explicit power_costs(plain_vector<job_terms<Cost>> terms)
      : power_costs::inlined_costs(std::move(terms), {}, Degree) {}

  [[nodiscard]] row_kernel kernel([[maybe_unused]] const lane_layout& layout,
                                  [[maybe_unused]] bool wide) const override {
    if constexpr (std::is_integral_v<Cost>) {
      if (layout.width == 2) return kernel_of<std::uint16_t>(layout.set, wide);
      if (layout.width == 4) return kernel_of<std::uint32_t>(layout.set, wide);
    }
    return nullptr;
  }

  [[nodiscard]] std::unique_ptr<const job_costs<Cost>> of_jobs(sequence_view jobs) const override {
    return make_power_costs<Cost, Degree, Early, How>(this->terms_of(jobs));
  }

 private:
  template <class T>
  static row_kernel kernel_of(isa set, [[maybe_unused]] bool wide) {
    constexpr bool most = How == combine::maximum;
    if constexpr (Degree < 2) {
      if (!wide) return kernel_for<cost_kernel<T, Degree, Early, false, most>>(set);
    }
    return kernel_for<cost_kernel<T, Degree, Early, true, most>>(set);
  }
};

template <class Cost, int Degree, bool Early, combine How>
std::unique_ptr<const job_costs<Cost>> make_power_costs(plain_vector<job_terms<Cost>> terms) {
  return std::unique_ptr<const job_costs<Cost>>(
      new power_costs<Cost, Degree, Early, How>(std::move(terms)));
}

}  // namespace flowshop::detail
