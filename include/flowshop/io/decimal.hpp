#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

#include <flowshop/io/text.hpp>
#include <flowshop/model/limits.hpp>

namespace flowshop {

/// The largest inputs that are accepted.
namespace limits {
/// Digits after the decimal mark of a time or a weight in a file.
inline constexpr int decimals = 9;
}  // namespace limits

namespace detail {

/// `digits` / 10^`places`, with as few places as possible. What is too large or too fine to hold
/// exactly stays past `limits::value` or `limits::decimals`.
struct decimal {
  std::int64_t digits = 0;
  int places = 0;

  friend bool operator==(const decimal&, const decimal&) = default;
};

constexpr std::int64_t power_of_ten(int exponent) {
  std::int64_t power = 1;
  while (exponent-- > 0) power *= 10;
  return power;
}

constexpr decimal simplified(std::int64_t digits, std::int64_t places) {
  if (digits == 0) return {};
  for (; places > 0 && digits % 10 == 0; --places) digits /= 10;
  for (; places < 0 && digits <= limits::value; ++places) digits *= 10;
  return {digits, static_cast<int>(std::clamp<std::int64_t>(places, 0, 1000))};
}

/// Programs print the double nearest to 0.1 + 0.2 as 0.30000000000000004. Such a value has more
/// than 15 digits, and at most 12 are left when it is rounded to 15.
constexpr decimal without_binary_noise(decimal exact) {
  int excess = 0;
  constexpr std::int64_t sixteen_digits = power_of_ten(15);
  for (std::int64_t rest = exact.digits; rest >= sixteen_digits; rest /= 10) ++excess;
  if (excess == 0 || exact.places < excess + 3) return exact;
  const std::int64_t unit = power_of_ten(excess);
  const std::int64_t rounded = (exact.digits + (unit / 2)) / unit;
  return rounded % 1000 == 0 ? simplified(rounded, exact.places - excess) : exact;
}

/// Removes a sign, and says whether it was a minus, be it a typographer's.
constexpr bool take_sign(std::string_view& text) {
  if (!text.empty() && is_digit(text.front())) return false;
  return !take(text, "+") && (take(text, "-") || take(text, "\xE2\x88\x92"));
}

constexpr std::optional<std::int64_t> parse_exponent(std::string_view text) {
  if (text.empty()) return 0;
  if (!take(text, "e") && !take(text, "E")) return std::nullopt;
  const bool negative = take_sign(text);
  if (text.empty() || !all_digits(text)) return std::nullopt;
  std::int64_t exponent = 0;
  for (const char c : text) exponent = std::min((exponent * 10) + (c - '0'), limits::value);
  return negative ? -exponent : exponent;
}

/// A number such as `12`, `-0.25` or `1.5e3`, or nothing for any other text.
constexpr std::optional<decimal> parse_decimal(std::string_view text) {
  constexpr std::int64_t full = power_of_ten(17);
  const bool negative = take_sign(text);
  std::int64_t digits = 0;
  std::int64_t places = 0;
  bool any = false;
  bool fraction = false;
  for (; !text.empty(); text.remove_prefix(1)) {
    const char c = text.front();
    if (c == '.' && !fraction) {
      fraction = true;
      continue;
    }
    if (!is_digit(c)) break;
    any = true;
    if (fraction) ++places;
    if (digits < full) {
      digits = (digits * 10) + (c - '0');
    } else {
      --places;
    }
  }
  const std::optional<std::int64_t> exponent = parse_exponent(text);
  if (!any || !exponent) return std::nullopt;
  decimal value = simplified(digits, places - *exponent);
  if (value.places > 0) value = without_binary_noise(value);
  if (negative) value.digits = -value.digits;
  return value;
}

}  // namespace detail
}  // namespace flowshop
