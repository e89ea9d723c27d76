#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

#include <flowshop/io/text.hpp>

namespace flowshop::cli {

/// Takes cells row by row, and aligns them: the first column to the left, the numbers to the right.
/// It keeps them in one string, since a million jobs would take a gigabyte as a string for each.
class aligned_cells {
 public:
  explicit aligned_cells(std::size_t columns) : widths_(columns) {}
  aligned_cells(std::initializer_list<std::string> titles) : widths_(titles.size()) {
    add_row(titles);
  }

  void add_row(std::initializer_list<std::string> cells) {
    for (const std::string& cell : cells) add(cell);
  }

  void add(const std::string& cell) {
    const std::size_t width = display_width(cell);
    std::size_t& widest = widths_[sizes_.size() % widths_.size()];
    widest = std::max(widest, width);
    sizes_.push_back({static_cast<std::uint16_t>(cell.size()), static_cast<std::uint16_t>(width)});
    cells_ += cell;
  }

  // With `more` at its end.
  [[nodiscard]] std::string text(const std::string& more) const {
    std::size_t line = 1;
    for (const std::size_t width : widths_) line += width + gap;
    std::string text;
    text.reserve((sizes_.size() / widths_.size() * line) + more.size());
    std::size_t read = 0;
    std::size_t column = 0;
    for (const auto [bytes, width] : sizes_) {
      const std::size_t padding = widths_[column] - width;
      if (column > 0) text.append(padding + gap, ' ');
      text.append(cells_, read, bytes);
      if (column == 0) text.append(padding, ' ');
      read += bytes;
      if (++column < widths_.size()) continue;
      column = 0;
      text.erase(text.find_last_not_of(' ') + 1);
      text += '\n';
    }
    text += more;
    return text;
  }

 private:
  static constexpr std::size_t gap = 2;

  struct size {
    std::uint16_t bytes;
    std::uint16_t width;
  };

  std::string cells_;
  std::vector<size> sizes_;
  std::vector<std::size_t> widths_;
};

}  // namespace flowshop::cli
