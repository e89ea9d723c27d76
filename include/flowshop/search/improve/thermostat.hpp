#pragma once

// A released path, which forwards.

#include <flowshop/search/improve/metropolis.hpp>
