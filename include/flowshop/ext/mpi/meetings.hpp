#pragma once

// A released path, which forwards.

#include <flowshop/ext/mpi/rounds.hpp>
