// The compiled library: real lines, and their timing kernels.

#ifndef FLOWSHOP_COMPILED
#error "flowshop: build this file, and all that links it, with -DFLOWSHOP_COMPILED"
#endif

#include <flowshop/evaluate/recipe.hpp>

#include <flowshop/evaluate/recipe.ipp>
#include <flowshop/timing/real/real_line.ipp>

namespace flowshop::detail {

template bool add_real_rules<>(line&, const line_source&);
template std::unique_ptr<lane_timing> make_real_lanes<feature::all>(const timing_tables&);
template void tabulate_real_cells<>(timing_tables&);

}  // namespace flowshop::detail
