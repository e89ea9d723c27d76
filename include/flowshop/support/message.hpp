#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

// Error messages, put together in one place. Adding strings at every `throw` compiles slowly.

namespace flowshop::detail {

/// Words or a number.
class message_part {
 public:
  // NOLINTBEGIN(google-explicit-constructor)
  message_part(const char* words) : words_(words) {}
  message_part(std::string_view words) : words_(words) {}
  message_part(const std::string& words) : words_(words) {}
  message_part(double number) : kind_(kind::real), real_(number) {}
  template <std::integral Whole>
  message_part(Whole number)
      : kind_(std::signed_integral<Whole> ? kind::integer : kind::count),
        whole_(static_cast<std::uint64_t>(number)) {}
  // NOLINTEND(google-explicit-constructor)

  void append_to(std::string& text) const {
    if (kind_ == kind::words) {
      text += words_;
    } else if (kind_ == kind::real) {
      text += std::to_string(real_);
    } else {
      const bool negative = kind_ == kind::integer && static_cast<std::int64_t>(whole_) < 0;
      if (negative) text += '-';
      text += std::to_string(negative ? 0 - whole_ : whole_);
    }
  }

 private:
  enum class kind : std::uint8_t { words, real, integer, count };

  kind kind_ = kind::words;
  union {
    std::string_view words_;
    double real_;
    std::uint64_t whole_;
  };
};

using message_parts = std::initializer_list<message_part>;

[[gnu::cold, gnu::noinline]] inline std::string message(message_parts parts) {
  std::string text;
  for (const message_part& part : parts) part.append_to(text);
  return text;
}

template <class Error>
[[noreturn, gnu::cold, gnu::noinline]] void fail(message_parts parts) {
  throw Error(message(parts));
}

}  // namespace flowshop::detail
