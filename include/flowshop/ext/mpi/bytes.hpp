#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/limits.hpp>
#include <flowshop/model/plan.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/support/random.hpp>

// Messages and checkpoints are strings of numbers, seven bits to a byte with the lowest first, so
// they are short and read the same on every machine.

namespace flowshop::detail {

inline void put_number(std::string& bytes, std::uint64_t number) {
  for (; number >= 0x80U; number >>= 7U) bytes.push_back(static_cast<char>(number | 0x80U));
  bytes.push_back(static_cast<char>(number));
}

/// Takes one number from the front of `bytes`. Throws `invalid_input` if there is none up to
/// `most`.
inline std::uint64_t take_number(std::string_view& bytes, std::uint64_t most = ~std::uint64_t{0}) {
  std::uint64_t number = 0;
  for (unsigned shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    number |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80U && number <= most) return number;
    if (byte < 0x80U) break;
  }
  throw invalid_input("a number is cut off or out of range");
}

template <class Cost>
void put_cost(std::string& bytes, Cost cost) {
  put_number(bytes, std::bit_cast<std::uint64_t>(cost));
}

template <class Cost>
Cost take_cost(std::string_view& bytes) {
  return std::bit_cast<Cost>(take_number(bytes));
}

template <class Ids>
void put_list(std::string& bytes, const Ids& ids) {
  put_number(bytes, ids.size());
  for (const auto id : ids) put_number(bytes, id);
}

template <class Id>
std::vector<Id> take_list(std::string_view& bytes) {
  std::vector<Id> ids(take_number(bytes, bytes.size()));
  for (Id& id : ids) id = static_cast<Id>(take_number(bytes, static_cast<Id>(~Id{0})));
  return ids;
}

/// In the list of a plan, this follows each line's jobs. The rejected ones come last.
inline constexpr job_id end_of_line = limits::jobs;

inline std::vector<job_id> as_list(std::vector<job_id> sequence) { return sequence; }

inline std::vector<job_id> as_list(const plan& given) {
  std::vector<job_id> list;
  for (const std::vector<job_id>& own : given.lines) {
    list.insert(list.end(), own.begin(), own.end());
    list.push_back(end_of_line);
  }
  list.insert(list.end(), given.rejected.begin(), given.rejected.end());
  return list;
}

template <class Solution>
Solution from_list(const std::vector<job_id>& list) {
  if constexpr (std::is_same_v<Solution, plan>) {
    plan found;
    for (const job_id job : list) {
      if (job == end_of_line) {
        found.lines.push_back(std::exchange(found.rejected, {}));
      } else {
        found.rejected.push_back(job);
      }
    }
    return found;
  } else {
    return list;
  }
}

template <class Cost>
void put_subtree(std::string& bytes, const subtree<Cost>& part) {
  put_cost(bytes, part.bound);
  put_list(bytes, part.path);
  put_number(bytes, part.id);
}

/// Calls `each` with every subtree in `bytes`.
template <class Cost, class Each>
void for_each_subtree(std::string_view bytes, const Each& each) {
  while (!bytes.empty()) {
    const Cost bound = take_cost<Cost>(bytes);
    const std::vector<choice> path = take_list<choice>(bytes);
    each(subtree<Cost>{bound, path, static_cast<choice>(take_number(bytes, 0xffff))});
  }
}

/// A hash that tells accidents apart, and no more than that.
class digest {
 public:
  template <class Word>
  void add(Word word) {
    value_ = random_source(value_ ^ std::bit_cast<std::uint64_t>(word)).bits();
  }
  [[nodiscard]] std::uint64_t value() const { return value_; }

  static std::uint64_t of(std::string_view bytes) {
    digest hash;
    for (const char byte : bytes) hash.add(std::uint64_t{static_cast<unsigned char>(byte)});
    return hash.value();
  }

 private:
  std::uint64_t value_ = 0;
};

}  // namespace flowshop::detail
