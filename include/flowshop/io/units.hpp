#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>

#include <flowshop/evaluate/model_traits.hpp>
#include <flowshop/io/text.hpp>
#include <flowshop/model/types.hpp>

namespace flowshop {

/// `value` / 10^`decimals`, exactly, with a point and without trailing zeros.
[[nodiscard]] inline std::string decimal_text(std::int64_t value, int decimals) {
  std::string text = std::to_string(value);
  if (decimals <= 0) return text;
  const auto places = static_cast<std::size_t>(decimals);
  const std::size_t sign = value < 0 ? 1 : 0;
  text.insert(sign, places + 1 - std::min(places + 1, text.size() - sign), '0');
  text.insert(text.size() - places, 1, '.');
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

/// How a file's numbers became whole: times were multiplied by 10^`time_decimals`, and weights by
/// 10^`weight_decimals`. Its members give text in the file's own units again.
struct units {
  int time_decimals = 0;
  int weight_decimals = 0;

  [[nodiscard]] std::string time(ticks value) const { return decimal_text(value, time_decimals); }
  [[nodiscard]] std::string weight(std::int64_t value) const {
    return decimal_text(value, weight_decimals);
  }
  /// The decimals of a cost under makespan or a built-in penalty with a degree. Any other penalty
  /// counts as linear.
  [[nodiscard]] int cost_decimals(const model_traits& model) const {
    if (model.objective == objective_kind::makespan) return time_decimals;
    return weight_decimals +
           (model.plain_degree.value_or(model.degree.value_or(1)) * time_decimals);
  }
  template <class Cost>
  [[nodiscard]] std::string cost(Cost value, const model_traits& model) const {
    if constexpr (std::is_integral_v<Cost>) {
      return decimal_text(value, cost_decimals(model));
    } else {
      for (int i = 0; i < cost_decimals(model); ++i) value /= 10;
      return detail::exact_text(value);
    }
  }

  friend bool operator==(const units&, const units&) = default;
};

}  // namespace flowshop
