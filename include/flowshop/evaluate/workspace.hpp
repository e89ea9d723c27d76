#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/scan.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// An evaluator's scratch space. It checks the arguments that a scan trusts.
template <class Cost>
struct workspace {
  explicit workspace(const model<Cost>& shared)
      : method((shared.traits.idle ? shared.parts.idle : shared.parts.plain)(shared)),
        guard(shared.rules.shop()),
        costs(shared.rules.shop().job_count() + 1),
        rest(shared.rules.shop().job_count()),
        front(shared.rules.shop().machine_count()) {}

  [[gnu::noinline]] void rebase(sequence_view sequence, sequence_view block = {}) {
    guard.check(sequence, block);
    method->rebase(sequence);
  }

  [[gnu::noinline]] void insertions(sequence_view sequence, sequence_view block,
                                    move_sink<Cost>& sink) {
    if (block.empty()) fail<invalid_input>({"the block to insert is empty"});
    rebase(sequence, block);
    if (sink.filter.first <= std::min(sink.filter.last, sequence.size())) {
      method->insertions(block, sink);
    }
  }

  void swaps(sequence_view sequence, std::size_t position, move_sink<Cost>& sink) {
    if (position >= sequence.size()) refuse_position(position, sequence.size());
    rebase(sequence);
    method->swaps(position, sink);
  }

  void moves(sequence_view sequence, const segment& moved, move_sink<Cost>& sink) {
    if (moved.length == 0) fail<invalid_input>({"the block to move is empty"});
    if (moved.position >= sequence.size() || moved.length > sequence.size() - moved.position) {
      refuse_position(std::max(moved.position, sequence.size()), sequence.size());
    }
    if (method->moves_in_place()) {
      rebase(sequence);
      method->moves(moved, sink);
      return;
    }
    if (sequence.size() > guard.job_count()) guard.check(sequence);  // Throws.
    const sequence_view after = sequence.subspan(moved.position + moved.length);
    std::copy_n(after.data(), after.size(),
                std::copy_n(sequence.data(), moved.position, rest.data()));
    insertions({rest.data(), sequence.size() - moved.length},
               sequence.subspan(moved.position, moved.length), sink);
  }

  [[noreturn]] static void refuse_position(std::size_t position, std::size_t size) {
    fail<invalid_input>({"position ", position, " is not in a sequence of ", size, " jobs"});
  }

  std::unique_ptr<scan<Cost>> method;
  sequence_guard guard;
  scratch<Cost> costs;
  scratch<job_id> rest;
  scratch<ticks> front;
};

}  // namespace flowshop::detail
