#pragma once

#include <boost/dynamic_bitset/dynamic_bitset.hpp>

namespace flowshop::detail {

/// A bit per job. The beam and the tree keep their many sets as words in their arenas instead.
using job_set = boost::dynamic_bitset<>;

}  // namespace flowshop::detail
