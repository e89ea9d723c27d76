#pragma once

// A released path, which forwards.

#include <flowshop/evaluate/idle_scan.hpp>
