#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <flowshop/search/budget.hpp>
#include <flowshop/search/construct/beam/beam_engine.hpp>
#include <flowshop/search/construct/beam/lagrangian_guide.hpp>
#include <flowshop/search/construct/beam/slack_guide.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/support/callback.hpp>

namespace flowshop::detail {

template <model_kinds Kinds = model_kinds{}, class Cost>
std::unique_ptr<beam_guide> make_guide(any_evaluator<Cost>& model) {
  using enum capability;
  using pointer = std::unique_ptr<beam_guide>;
  const line& rules = model.line();
  if constexpr (Kinds.makespan) {
    if (model.traits().has(makespan | declarative | free_order) && !model.traits().has(rigid)) {
      return pointer(new slack_guide<>(rules, model.instruction_set(), slack_weights::of(rules)));
    }
  }
  return pointer(
      new lagrangian_guide<Cost>(model, lagrangian_weights::of(model.traits(), rules.waits())));
}

/// Passes of a beam over one model. The context must have a best schedule, which guides them.
template <class Cost>
class beam_runner {
 public:
  /// Even a beam of one node takes O(jobs^2 x machines).
  static bool applies(const any_evaluator<Cost>& model) {
    const instance& shop = model.shop();
    return is_stated(model.line()) && model.traits().has(capability::stable_prefixes) &&
           shop.job_count() <= most_jobs &&
           shop.job_count() * shop.machine_count() <= most_operations;
  }

  beam_runner(search_context<Cost>& context, std::size_t bytes, std::unique_ptr<beam_guide> guide)
      : context_(&context),
        jobs_(context.evaluator().shop().job_count()),
        guide_(std::move(guide)),
        engine_(*guide_, context.evaluator().shop(), bytes, context.options().threads),
        sequence_(jobs_) {}

  [[nodiscard]] std::size_t widest() const { return engine_.widest(); }

  /// One pass of `width` nodes. Returns the cost that it reached, which is infinite if it was cut
  /// short.
  Cost pass(std::size_t width) {
    return run([&] { return width; });
  }

  /// One pass, as wide as the context's limits allow: each level gets its part of what is left, at
  /// the rate of the levels before it.
  Cost widest_pass() {
    const pace progress(*context_);
    double left = 0;
    for (std::size_t depth = 0; depth < jobs_; ++depth) left += effort_at(depth);
    double effort = 0;  // This and the next forget the distant past.
    double spent = 0;
    double before = 0;
    auto width = static_cast<double>(width_);
    return run([&] {
      const double now = progress(*context_);
      const auto nodes = static_cast<double>(engine_.level().size);
      if (engine_.depth() > 0) {
        spent = (memory * spent) + (now - before);
        // A level ends up narrower than asked, since nodes with the same jobs merge.
        const double affordable = std::min(width / nodes, 2.0) * (usable - now) * effort / left;
        width =
            std::max(1.0, affordable < growth * width * spent ? affordable / std::max(spent, 1e-12)
                                                              : growth * width);
        width = std::min(width, static_cast<double>(widest()));
      }
      before = now;
      effort = (memory * effort) + (nodes * effort_at(engine_.depth()));
      left -= effort_at(engine_.depth());
      return static_cast<std::size_t>(width);
    });
  }

 private:
  static constexpr std::size_t most_jobs = 20'000;
  static constexpr std::size_t most_operations = 1'000'000;
  static constexpr std::uint64_t nodes_per_iteration = 256;
  // The fixed cost of a node, in children, and that of a level, in nodes.
  static constexpr std::size_t children_per_node = 100;
  static constexpr std::size_t nodes_per_level = 16;
  // A wide pass aims to use this part of its budget, and grows at most so much per level.
  static constexpr double usable = 0.97;
  static constexpr double growth = 4;
  static constexpr double memory = 0.8;  // The weight of the levels before in its measured rate.

  [[nodiscard]] bool stopped() const { return context_->should_stop(); }
  [[nodiscard]] double effort_at(std::size_t depth) const {
    return static_cast<double>(jobs_ - depth + children_per_node);
  }

  [[gnu::noinline]] Cost run(callback<std::size_t()> width) {
    if (stopped()) return infinite_cost<Cost>;
    guide_->aim(context_->best().sequence);
    engine_.start();
    while (engine_.depth() < jobs_ && engine_.level().size > 0 && pay_for(engine_.level().size)) {
      const std::size_t wanted = width();
      if (engine_.depth() == jobs_ / 2) width_ = wanted;
      engine_.step(wanted);
    }
    const bool finished = engine_.depth() == jobs_;
    Cost least = infinite_cost<Cost>;
    for (std::size_t node = 0;
         node < engine_.level().size && (node == 0 || (finished && !stopped())); ++node) {
      engine_.unwind(node, context_->best().sequence, sequence_);
      const Cost cost = context_->evaluator().cost(sequence_);
      if (cost < context_->best().cost) context_->offer(sequence_);
      if (finished) least = std::min(least, cost);
    }
    return least;
  }

  bool pay_for(std::size_t nodes) {
    context_->count_nodes(nodes);
    for (unpaid_ += nodes + nodes_per_level; unpaid_ >= nodes_per_iteration;
         unpaid_ -= nodes_per_iteration) {
      if (!context_->next_iteration()) {
        unpaid_ = 0;
        return false;
      }
    }
    return !stopped();
  }

  search_context<Cost>* context_;
  std::size_t jobs_;
  std::unique_ptr<beam_guide> guide_;
  beam_engine<> engine_;
  std::vector<job_id> sequence_;
  std::size_t width_ = 1;  // Halfway through the last pass.
  std::uint64_t unpaid_ = 0;
};

}  // namespace flowshop::detail
