#pragma once

#include <cstddef>

#include <flowshop/search/context.hpp>

namespace flowshop::detail {

/// An exact method that a proof runs in turns with its tree, where it is usually much faster. It
/// works in small steps, so that it can be left and taken up again.
template <class Cost>
class dynamic_programme {
 public:
  dynamic_programme() = default;
  dynamic_programme(const dynamic_programme&) = delete;
  dynamic_programme& operator=(const dynamic_programme&) = delete;
  virtual ~dynamic_programme() = default;

  /// Works for a moment, offers what it finds, and returns roughly the nanoseconds that this took.
  /// Returns 0 if it has run out of memory, and must then not be called again. The context must
  /// hold a schedule.
  virtual std::size_t step(search_context<Cost>& context) = 0;

  /// No sequence costs less. It equals the best cost once that is proved optimal.
  [[nodiscard]] virtual Cost bound() const = 0;

  /// Whether it is known to end within `effort` nanoseconds on most instances of this size.
  [[nodiscard]] virtual bool usually_ends_within(double /*effort*/) const { return false; }
};

}  // namespace flowshop::detail
