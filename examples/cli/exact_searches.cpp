#include "searches.hpp"

namespace flowshop::cli {

std::vector<named_search> exact_searches() { return {}; }

}  // namespace flowshop::cli
