#pragma once

// A released path, which forwards.

#include <flowshop/search/construct/beam/time_multipliers.hpp>
