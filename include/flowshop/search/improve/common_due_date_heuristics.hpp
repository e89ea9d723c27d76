#pragma once

// A released path, which forwards.

#include <flowshop/search/construct/partition_beam.hpp>
#include <flowshop/search/improve/partition_search.hpp>
#include <flowshop/search/improve/permutation_search.hpp>
