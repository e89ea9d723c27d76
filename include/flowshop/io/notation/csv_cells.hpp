#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/table/header.hpp>
#include <flowshop/io/text.hpp>

namespace flowshop::detail {

inline std::string always_quoted(std::string_view text) {
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + "\"";
}

/// In quotes if a reader with any of the usual separators could otherwise change it.
inline std::string csv_quoted(std::string_view text) {
  const bool plain =
      text.find_first_of(",;|\"\t\r\n") == std::string_view::npos && trim(text) == text;
  return plain ? std::string(text) : always_quoted(text);
}

inline std::string csv_name(const std::string& name) {
  return csv_quoted(needs_apostrophe(name) ? "'" + name : name);
}

/// Excel takes a file for UTF-8 only if it is marked.
inline std::string marked_if_needed(std::string text) {
  if (!is_ascii(text)) text.insert(0, "\xEF\xBB\xBF");
  return text;
}

/// The columns of a table with a row per item.
template <class Item>
class csv_columns {
 public:
  void add(const std::string& title, std::function<std::string(const Item&)> cell) {
    titles_ += (cells_.empty() ? "" : ",") + csv_quoted(title);
    cells_.push_back(std::move(cell));
  }

  [[nodiscard]] std::size_t count() const { return cells_.size(); }

  [[nodiscard]] std::string text(std::span<const Item> items) const {
    std::string lines = titles_ + '\n';
    for (const Item& item : items) {
      for (const auto& cell : cells_) lines.append(cell(item)).push_back(',');
      lines.back() = '\n';
    }
    return lines;
  }

 private:
  std::string titles_;
  std::vector<std::function<std::string(const Item&)>> cells_;
};

}  // namespace flowshop::detail
