#pragma once

// A released path, which forwards.

#include <flowshop/support/thread_pool.hpp>
