#pragma once

// The whole library, but for plants (<flowshop/plant.hpp>), files (<flowshop/io.hpp>) and the
// headers that need another library (<flowshop/ext/...>).

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <flowshop/bound/lower_bound.hpp>
#include <flowshop/bound/sorted_bounds.hpp>
#include <flowshop/bound/taillard_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/black_box.hpp>
#include <flowshop/evaluate/composite.hpp>
#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/penalty/objectives.hpp>
#include <flowshop/penalty/piecewise_linear.hpp>
#include <flowshop/search/automatic.hpp>
#include <flowshop/search/construct/beam_search.hpp>
#include <flowshop/search/construct/lawler.hpp>
#include <flowshop/search/construct/neh.hpp>
#include <flowshop/search/exact/branch_and_bound.hpp>
#include <flowshop/search/improve/iterated_greedy.hpp>
#include <flowshop/search/papers/common_due_date.hpp>
#include <flowshop/search/papers/dispatch_rules.hpp>
#include <flowshop/search/papers/johnson.hpp>
#include <flowshop/search/papers/lexicographic.hpp>
#include <flowshop/search/papers/neighbour_swaps.hpp>
#include <flowshop/search/papers/partition_beam.hpp>
#include <flowshop/search/papers/partition_search.hpp>
#include <flowshop/search/papers/permutation_search.hpp>
#include <flowshop/search/portfolio/portfolio.hpp>
#include <flowshop/search/solve.hpp>
#include <flowshop/support/random.hpp>
#include <flowshop/timing/check.hpp>
#include <flowshop/timing/models.hpp>
#include <flowshop/timing/rules.hpp>
#include <flowshop/version.hpp>

#pragma pop_macro("max")
#pragma pop_macro("min")
