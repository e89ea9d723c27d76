#pragma once

// A released path, which forwards.

#include <flowshop/bound/lagrangian_paths.hpp>
