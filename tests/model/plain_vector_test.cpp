#include <flowshop/support/plain_vector.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/support/random.hpp>

using flowshop::random_source;
using flowshop::detail::plain_vector;

namespace {

using element = std::array<std::uint16_t, 3>;  // Its size is no power of two.

void change_both(random_source& random, plain_vector<element>& ours, std::vector<element>& theirs) {
  const element value{static_cast<std::uint16_t>(random.below(1000)), 7, 9};
  const std::size_t count = random.below(40);
  const std::size_t kind = random.below(7);
  if (kind == 0) {
    ours.resize(count, value);
    theirs.resize(count, value);
  } else if (kind == 1) {
    ours.assign(count, value);
    theirs.assign(count, value);
  } else if (kind == 2) {
    const std::size_t at = random.below(theirs.size() + 1);
    ours.insert(at, value);
    theirs.insert(theirs.begin() + static_cast<std::ptrdiff_t>(at), value);
  } else if (kind == 3) {
    const std::vector<element> more(count, value);
    ours.append(more.data(), more.size());
    theirs.insert(theirs.end(), more.begin(), more.end());
  } else if (kind == 4) {
    ours.reserve(count);
    CHECK(ours.capacity() >= count);
  } else if (theirs.empty()) {
    ours.push_back(value);
    theirs.push_back(value);
  } else if (kind == 5) {
    ours.push_back(ours.front());  // An element of its own, which growing may move.
    theirs.push_back(theirs.front());
  } else {
    ours.pop_back();
    theirs.pop_back();
  }
}

TEST_CASE("a plain vector holds what a standard vector holds after the same changes") {
  random_source random(3);
  for (int round = 0; round < 100; ++round) {
    plain_vector<element> ours;
    std::vector<element> theirs;
    plain_vector<element> other(random.below(30));
    for (int step = 0; step < 20; ++step) {
      change_both(random, ours, theirs);
      REQUIRE(std::ranges::equal(ours, theirs));
      other = ours;
      plain_vector<element> copy = other;
      other.assign(other.size(), {});
      REQUIRE(std::ranges::equal(copy, theirs));
      if (random.below(4) == 0) ours = std::move(copy);
    }
  }
}

TEST_CASE("a plain vector refuses a size whose bytes cannot be counted") {
  plain_vector<element> values;
  CHECK_THROWS_AS(values.resize((~std::size_t{0} / sizeof(element)) + 1), std::bad_alloc);
}

}  // namespace
