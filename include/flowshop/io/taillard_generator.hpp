#pragma once

// A released path, which forwards.

#include <flowshop/generate/taillard.hpp>
