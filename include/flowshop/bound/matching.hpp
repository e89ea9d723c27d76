#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The cheapest assignment of some rows of a square matrix to its columns, and dual values that
/// prove it: cost(row, column) >= dual(row) + dual(column).
struct matching {
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();
  /// The cost of a cell that must not be used.
  static constexpr std::int64_t barred = std::int64_t{1} << 62;

  /// Row i and column i.
  struct slot {
    std::int64_t row_dual = 0;
    std::int64_t column_dual = 0;
    std::uint32_t column = none;  ///< That this row has.
    std::uint32_t row = none;     ///< That has this column.
    bool fixed = false;           ///< This column keeps its row.
  };

  void reset(std::size_t size) {
    slots.clear();
    while (slots.size() < size) slots.push_back({});
    total = 0;
  }

  plain_vector<slot> slots;
  /// No assignment of all rows costs less.
  std::int64_t total = 0;
};

/// The Hungarian method (Kuhn 1955), by shortest augmenting paths. Costs may be negative, and
/// columns may begin with any duals that `total` counts.
class matcher {
 public:
  explicit matcher(std::size_t most) : columns_(most) {}

  /// Gives `row` a column in O(size^2) at worst. Returns false, with nothing changed, if that takes
  /// the total to `limit`, which must be at most half of `matching::barred`.
  [[gnu::noinline]] bool assign(matching& state, const std::int64_t* costs, std::uint32_t row,
                                std::int64_t limit) {
    const std::span<matching::slot> slots = state.slots;
    std::size_t count = 0;
    for (std::uint32_t c = 0; c < slots.size(); ++c) {
      if (!slots[c].fixed) columns_[count++] = {matching::barred, slots[c].column_dual, c, row};
    }
    std::size_t open = count;  // The columns from here on have their final distance.
    std::int64_t reach = 0;
    for (std::uint32_t from = row; from != matching::none; from = slots[columns_[open].id].row) {
      if (open == 0) return false;
      const std::size_t nearest =
          relax(open, &costs[from * slots.size()], from, reach - slots[from].row_dual);
      reach = columns_[nearest].distance;
      if (reach >= limit - state.total) return false;
      std::swap(columns_[nearest], columns_[--open]);
    }
    state.total += reach;
    slots[row].row_dual += reach;
    // A column's predecessor on the path was settled before it, so one pass follows the path back.
    std::uint32_t wanted = columns_[open].id;
    for (std::size_t i = open; i < count; ++i) {
      const column& each = columns_[i];
      matching::slot& slot = slots[each.id];
      slot.column_dual -= reach - each.distance;
      if (slot.row != matching::none) slots[slot.row].row_dual += reach - each.distance;
      if (each.id != wanted) continue;
      slot.row = each.from;
      wanted = slots[each.from].column;
      slots[each.from].column = each.id;
    }
    return true;
  }

 private:
  struct column {
    std::int64_t distance = 0;
    std::int64_t dual = 0;
    std::uint32_t id = 0;
    std::uint32_t from = 0;
  };

  // Offers each open column the way through row `from`, and returns the nearest.
  std::size_t relax(std::size_t open, const std::int64_t* row, std::uint32_t from,
                    std::int64_t offset) {
    std::size_t nearest = 0;
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    column* columns = columns_.data();
    for (std::size_t i = 0; i < open; ++i) {
      column& each = columns[i];
      const std::int64_t way = offset + row[each.id] - each.dual;
      const bool shorter = way < each.distance;
      const std::int64_t distance = shorter ? way : each.distance;
      each.from ^= (each.from ^ from) & (0U - static_cast<std::uint32_t>(shorter));
      each.distance = distance;
      nearest = distance < least ? i : nearest;
      least = distance < least ? distance : least;
    }
    return nearest;
  }

  scratch<column> columns_;
};

}  // namespace flowshop::detail
