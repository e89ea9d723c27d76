// The compiled library: lines, and their timing kernels.

#ifndef FLOWSHOP_COMPILED
#error "flowshop: build this file, and all that links it, with -DFLOWSHOP_COMPILED"
#endif

#include <flowshop/evaluate/recipe.hpp>

#include <flowshop/evaluate/recipe.ipp>
#include <flowshop/timing/line.ipp>

namespace flowshop::detail {

template struct line_access<>;
template std::unique_ptr<lane_timing> make_flow_lanes<false, false>(const timing_tables&);
template std::unique_ptr<lane_timing> make_flow_lanes<false, true>(const timing_tables&);
template std::unique_ptr<lane_timing> make_flow_lanes<true, false>(const timing_tables&);
template std::unique_ptr<lane_timing> make_flow_lanes<true, true>(const timing_tables&);
template std::unique_ptr<lane_timing> make_rigid_lanes<>(const timing_tables&);

}  // namespace flowshop::detail
