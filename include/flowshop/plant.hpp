#pragma once

// The whole library, and with it plants: several lines, parallel machines and optional jobs. It is
// a header of its own, so that a program for one line does not compile it.

#include <flowshop/flowshop.hpp>

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <flowshop/model/plant.hpp>
#include <flowshop/plant/check.hpp>
#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/plant/plan_searches.hpp>

#pragma pop_macro("max")
#pragma pop_macro("min")
