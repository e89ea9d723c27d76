#include "searches.hpp"

namespace flowshop::cli {

std::vector<named_search> paper_searches() { return {}; }

}  // namespace flowshop::cli
