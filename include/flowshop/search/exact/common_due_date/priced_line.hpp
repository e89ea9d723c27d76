#pragma once

// A released path, which forwards.

#include <flowshop/bound/common_due_date/lagrangian_table.hpp>
