#include "command.hpp"

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <string_view>

#include <flowshop/model/error.hpp>

namespace flowshop::cli {

std::vector<std::string> arguments::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::optional<std::string> arguments::text(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  return values_.at(name).back();
}

std::optional<std::uint64_t> arguments::whole(const std::string& name, std::uint64_t least,
                                              std::uint64_t most) const {
  const std::optional<std::string> given = text(name);
  if (!given) return std::nullopt;
  std::uint64_t value = 0;
  const char* end = given->data() + given->size();
  const auto [stop, fault] = std::from_chars(given->data(), end, value);
  if (fault != std::errc() || stop != end || value < least || value > most) {
    throw invalid_input(name + " is \"" + *given + "\", and must be a whole number from " +
                        std::to_string(least) +
                        (most == UINT64_MAX ? " on" : " to " + std::to_string(most)));
  }
  return value;
}

std::optional<double> arguments::number(const std::string& name) const {
  const std::optional<std::string> given = text(name);
  if (!given) return std::nullopt;
  char* stop = nullptr;
  const double value = std::strtod(given->c_str(), &stop);
  if (given->empty() || *stop != '\0' || !std::isfinite(value) || value < 0) {
    throw invalid_input(name + " is \"" + *given +
                        "\", and must be a number from 0 on, such as 0.5, without a unit");
  }
  return value;
}

std::vector<option> joined(const std::vector<std::vector<option>>& lists) {
  std::vector<option> all;
  for (const std::vector<option>& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

std::string listed(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : ", ") + word;
  return text;
}

std::string wrapped(const std::string& text, std::size_t width, std::size_t indent) {
  std::string lines;
  std::string_view rest = text;
  while (rest.size() > width) {
    const std::size_t cut = rest.rfind(' ', width);
    if (cut == std::string_view::npos) break;
    lines.append(rest.substr(0, cut)).append("\n").append(indent, ' ');
    rest.remove_prefix(cut + 1);
  }
  return lines.append(rest);
}

}  // namespace flowshop::cli
