#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include <flowshop/model/error.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/construct/beam/beam_runner.hpp>
#include <flowshop/search/construct/neh.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {

/// Builds sequences a job at a time, keeping the most promising at each length. It makes passes of
/// growing width, each guided by the best schedule so far, and the last as wide as its limits
/// allow. A pass takes O(width x jobs^2 x machines / lanes). Threads split each level.
///
/// An iteration is about 256 nodes. Without a limit or a width it takes a millisecond per
/// operation, from 0.5 s to 10 s. Past 20,000 jobs or a million operations it throws `unsupported`.
struct beam_search {
  /// If set, the last pass has this width, or the most that fits the memory.
  std::optional<std::size_t> width{};  // NOLINT(readability-redundant-member-init)
  /// Bytes for the nodes and their paths.
  std::size_t memory_limit = std::size_t{96} << 20;

  template <class Cost>
  void run(search_context<Cost>& context) const {
    const instance& shop = context.evaluator().shop();
    if (width == 0U) detail::fail<invalid_input>({"the width of a beam must be 1 or more"});
    if (!detail::beam_runner<Cost>::applies(shop)) {
      detail::fail<unsupported>({"beam search takes at most 20,000 jobs and a million operations"});
    }
    context.offer(detail::priority_order(context.evaluator()));
    if (context.should_stop()) return;
    detail::beam_runner<Cost> beam(context, memory_limit);
    const std::size_t last = std::min(width.value_or(beam.widest()), beam.widest());
    const auto narrow_passes = [&] {
      for (std::size_t nodes = 1; 4 * nodes <= last && !context.should_stop(); nodes *= 4) {
        beam.pass(nodes);
      }
    };
    if (width) {
      narrow_passes();
      beam.pass(last);
      return;
    }
    detail::with_default_limit(context, detail::default_time(shop), [&] {
      detail::with_share(context, 0.2, narrow_passes);
      beam.widest_pass();
    });
  }
};

}  // namespace flowshop
