#pragma once

#include <cstdint>
#include <stop_token>

#include <doctest/doctest.h>

#include <flowshop/search/solve.hpp>
#include <flowshop/timing/check.hpp>

namespace support {

/// Ends a search in four ways, and checks the reason that it gives: no time at all, a request from
/// the start, a millisecond, and a request as soon as it has a schedule. A search that `is_short`
/// may finish before the last two. Give it a model on which it would not prove anything.
template <class Search>
void check_stops(flowshop::any_evaluator<std::int64_t> model, const Search& search,
                 bool is_short = false) {
  using namespace flowshop;
  const auto check = [&](const result<std::int64_t>& found) {
    CHECK_FALSE(find_fault(model.line(), model.timetable(found.sequence)).has_value());
    CHECK(found.cost == model.cost(found.sequence));
    CHECK(found.status == status::feasible);
    return found.stopped_by;
  };
  CHECK(check(solve(model, search, {.time_limit = seconds(0)})) == stop_reason::time_limit);
  const auto check_reason = [&](stop_reason given, stop_reason right) {
    if (!is_short || given != stop_reason::finished) CHECK(given == right);
  };
  check_reason(check(solve(model, search, {.time_limit = seconds(1e-3)})), stop_reason::time_limit);
  std::stop_source source;
  const auto request = [&](const result<std::int64_t>&) { source.request_stop(); };
  check_reason(check(solve(model, search, {.stop = source.get_token(), .observer = request})),
               stop_reason::requested);
  CHECK(check(solve(model, search, {.stop = source.get_token()})) == stop_reason::requested);
}

}  // namespace support
