#pragma once

// A released path, which forwards.

#include <flowshop/support/message.hpp>
