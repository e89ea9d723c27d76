#pragma once

#include <vector>

#include <flowshop/search/exact/branch_and_bound.hpp>

#include "searches.hpp"

namespace flowshop::cli {

std::vector<option> branch_and_bound_options();

/// The policy with those options' values.
branch_and_bound read_branch_and_bound(const arguments& given);

}  // namespace flowshop::cli
