#pragma once

// Plants and files, and with them a plan that is running: continuing it, explaining it, quoting for
// a new order, and choosing among plans that are equally good.

#include <flowshop/io.hpp>
#include <flowshop/plant.hpp>

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <flowshop/running/continuation.hpp>
#include <flowshop/running/explain.hpp>
#include <flowshop/running/quote.hpp>
#include <flowshop/running/summary.hpp>
#include <flowshop/running/ties.hpp>

#pragma pop_macro("max")
#pragma pop_macro("min")
