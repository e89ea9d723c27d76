#pragma once

#include <cstdint>
#include <stop_token>

#include <doctest/doctest.h>

#include <flowshop/search/solve.hpp>
#include <flowshop/timing/check.hpp>

namespace support {

/// Ends a search in three ways: no time at all, a millisecond, and a request as soon as it has a
/// schedule. Give it a model on which the search would not end, or would not prove anything.
template <class Search>
void check_stops(flowshop::any_evaluator<std::int64_t> model, const Search& search) {
  using namespace flowshop;
  const auto check = [&](const result<std::int64_t>& found) {
    CHECK_FALSE(find_fault(model.line(), model.timetable(found.sequence)).has_value());
    CHECK(found.cost == model.cost(found.sequence));
    CHECK(found.status == status::feasible);
    return found.stopped_by;
  };
  CHECK(check(solve(model, search, {.time_limit = seconds(0)})) == stop_reason::time_limit);
  check(solve(model, search, {.time_limit = seconds(1e-3)}));
  std::stop_source source;
  const auto request = [&](const result<std::int64_t>&) { source.request_stop(); };
  check(solve(model, search, {.stop = source.get_token(), .observer = request}));
}

}  // namespace support
