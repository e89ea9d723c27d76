#pragma once

// A released path, which forwards.

#include <flowshop/search/exact/common_due_date/subproblem_search.hpp>
