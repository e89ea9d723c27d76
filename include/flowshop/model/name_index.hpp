#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop::detail {

/// Finds things by their names. The function must outlive it.
class name_index {
 public:
  using names = callback<const std::string&(std::size_t)>;

  [[gnu::noinline]] name_index(std::size_t count, names name_of)
      : name_of_(name_of),
        sorted_(ordered_by(count, [&](job_id a, job_id b) { return name_of(a) < name_of(b); })) {}

  [[nodiscard]] std::optional<job_id> find(const std::string& name) const {
    const auto found = std::partition_point(sorted_.begin(), sorted_.end(),
                                            [&](job_id i) { return name_of_(i) < name; });
    if (found == sorted_.end() || name_of_(*found) != name) return std::nullopt;
    return *found;
  }

  /// Throws if a name stands twice.
  void require_unique(const char* kind) const {
    for (std::size_t i = 1; i < sorted_.size(); ++i) {
      const std::string& name = name_of_(sorted_[i]);
      if (name == name_of_(sorted_[i - 1])) {
        fail<invalid_input>({"two ", kind, " are named \"", name, "\""});
      }
    }
  }

 private:
  names name_of_;
  std::vector<job_id> sorted_;
};

}  // namespace flowshop::detail
