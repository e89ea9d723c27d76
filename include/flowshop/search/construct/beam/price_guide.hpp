#pragma once

// A released path, which forwards.

#include <flowshop/search/construct/beam/lagrangian_guide.hpp>
