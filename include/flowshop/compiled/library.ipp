#pragma once

// The whole compiled library, for a project without CMake. Include this in one source file that
// holds nothing else, and define FLOWSHOP_COMPILED for every file.

// NOLINTBEGIN(bugprone-suspicious-include)
#include <flowshop/compiled/plants.cpp>  // It declares instantiations that the others define.

#include <flowshop/compiled/evaluators.cpp>
#include <flowshop/compiled/lines.cpp>
#include <flowshop/compiled/real_lines.cpp>
#include <flowshop/compiled/searches.cpp>
// NOLINTEND(bugprone-suspicious-include)
