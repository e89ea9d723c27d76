#pragma once

#include <cstddef>

namespace support {

/// It rises whenever this thread calls operator new or, on Linux, malloc and its kin.
std::size_t allocation_count();

}  // namespace support
