#pragma once

// A released path, which forwards.

#include <flowshop/milp/model.hpp>
