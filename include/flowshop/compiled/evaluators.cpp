// The compiled library: evaluators, their scans and the cost kernels, for both types of cost.

#ifndef FLOWSHOP_COMPILED
#error "flowshop: build this file, and all that links it, with -DFLOWSHOP_COMPILED"
#endif

#include <cstdint>

#include <flowshop/evaluate/black_box.hpp>
#include <flowshop/evaluate/composite.hpp>
#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/support/plain_vector.hpp>

#include <flowshop/evaluate/any_evaluator.ipp>
#include <flowshop/evaluate/black_box.ipp>
#include <flowshop/evaluate/composite.ipp>
#include <flowshop/evaluate/costs/power_costs.ipp>
#include <flowshop/evaluate/costs/surrogate_costs.hpp>
#include <flowshop/evaluate/recipe.ipp>

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define FLOWSHOP_POWER(Cost, Degree, Early, How)                                      \
  template objective_costs<Cost>::pointer make_power_costs<Cost, Degree, Early, How>( \
      plain_vector<job_terms<Cost>>);

#define FLOWSHOP_POWERS(Cost, Degree)                   \
  FLOWSHOP_POWER(Cost, Degree, false, combine::sum)     \
  FLOWSHOP_POWER(Cost, Degree, true, combine::sum)      \
  FLOWSHOP_POWER(Cost, Degree, false, combine::maximum) \
  FLOWSHOP_POWER(Cost, Degree, true, combine::maximum)

#define FLOWSHOP_EVALUATORS(Cost)                                                                  \
  template class any_evaluator<Cost>;                                                              \
  namespace detail {                                                                               \
  template std::unique_ptr<scan<Cost>> make_lane_scan(const model<Cost>&);                         \
  template std::unique_ptr<scan<Cost>> make_step_scan(const model<Cost>&);                         \
  template std::unique_ptr<scan<Cost>> make_idle_scan<Cost, 1>(const model<Cost>&, work_meter&);   \
  template std::unique_ptr<scan<Cost>> make_idle_scan<Cost, 2>(const model<Cost>&, work_meter&);   \
  template std::unique_ptr<scan<Cost>> make_idle_scan<Cost, no_degree>(const model<Cost>&,         \
                                                                       work_meter&);               \
  template void add_working_model<Cost, false>(model<Cost>&, const recipe<Cost>&);                 \
  template void add_working_model<Cost, true>(model<Cost>&, const recipe<Cost>&);                  \
  template std::unique_ptr<scan<Cost>> make_no_idle_scan(const model<Cost>&);                      \
  template any_evaluator<Cost> make_composite(const model_list<Cost>&, std::vector<Cost>,          \
                                              combine);                                            \
  template any_evaluator<Cost> make_black_box(const instance&,                                     \
                                              std::shared_ptr<const sequence_function<Cost>>);     \
  template std::unique_ptr<any_chain<Cost>> make_chain<Cost, no_degree>(const model<Cost>&,        \
                                                                        work_meter&);              \
  template void find_pieces(model<Cost>&);                                                         \
  template surrogate<Cost> make_surrogate<Cost, false>(const model<Cost>&, const surrogate_plan&); \
  template surrogate<Cost> make_surrogate<Cost, true>(const model<Cost>&, const surrogate_plan&);  \
  FLOWSHOP_POWERS(Cost, 0)                                                                         \
  FLOWSHOP_POWERS(Cost, 1)                                                                         \
  FLOWSHOP_POWERS(Cost, 2)                                                                         \
  }
// NOLINTEND(bugprone-macro-parentheses)

namespace flowshop {

FLOWSHOP_EVALUATORS(std::int64_t)
FLOWSHOP_EVALUATORS(double)

}  // namespace flowshop
