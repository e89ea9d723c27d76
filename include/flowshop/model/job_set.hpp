#pragma once

#include <boost/config.hpp>

// Older Boost derives from std::unary_function unless told that it is gone, as it is from libc++.
#pragma push_macro("BOOST_NO_CXX98_FUNCTION_BASE")
#if defined(_LIBCPP_VERSION) && !defined(BOOST_NO_CXX98_FUNCTION_BASE)
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif
#include <boost/dynamic_bitset/dynamic_bitset.hpp>
#pragma pop_macro("BOOST_NO_CXX98_FUNCTION_BASE")

namespace flowshop::detail {

/// A bit per job. The beam and the tree keep their many sets as words in their arenas instead.
using job_set = boost::dynamic_bitset<>;

}  // namespace flowshop::detail
