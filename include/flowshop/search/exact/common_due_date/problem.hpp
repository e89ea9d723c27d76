#pragma once

// A released path, which forwards.

#include <flowshop/bound/common_due_date/problem.hpp>
