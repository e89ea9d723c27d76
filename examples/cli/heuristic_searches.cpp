#include "searches.hpp"

namespace flowshop::cli {

std::vector<named_search> heuristic_searches() { return {}; }

}  // namespace flowshop::cli
