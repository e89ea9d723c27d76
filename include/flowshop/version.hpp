#pragma once

namespace flowshop {

/// The library's version, by the rules of semantic versioning. The build reads it from here.
inline constexpr int version_major = 0;
/// The second part of the version.
inline constexpr int version_minor = 1;
/// The third.
inline constexpr int version_patch = 0;

}  // namespace flowshop
