#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/model/order_guard.hpp>
#include <flowshop/search/exact/prefix_path.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/search/exact/state_tree.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The tree of a model without `stable_prefixes`. A choice is the next job, and only whole
/// sequences are costed. Other trees walk the same path to bound the children: one for each part of
/// a `sum_of` or `worst_of`, or one that lets all machines idle. A black box has none.
template <class Cost>
class enumeration_tree final : public search_tree<Cost> {
  using pointer = std::unique_ptr<search_tree<Cost>>;

 public:
  enumeration_tree(const any_evaluator<Cost>& model, const tree_bounds& bounds)
      : model_(model),
        whole_(model_of(model).whole.get()),
        allowed_(bounds),
        jobs_(model.shop().job_count()),
        path_(jobs_, false),
        of_part_(jobs_),
        bounds_(jobs_),
        votes_(jobs_) {
    if (whole_ == nullptr) {
      if (model.traits().regular) parts_.emplace_back(new state_tree(model, bounds, 0));
      return;
    }
    for (const auto& shared : whole_->parts) {
      const any_evaluator<Cost> part = evaluator_of(shared);
      parts_.push_back(part.traits().has(capability::stable_prefixes)
                           ? pointer(new state_tree(part, bounds, 0))
                           : pointer(new enumeration_tree(part, bounds)));
    }
  }

  [[nodiscard]] pointer clone() const override {
    return pointer(new enumeration_tree(model_, allowed_));
  }

  [[nodiscard]] tree_pace pace() const override {
    constexpr std::size_t own_effort = 200;
    constexpr std::size_t unbounded_dive = 4096;
    tree_pace all{.node_effort = own_effort, .dive = parts_.empty() ? unbounded_dive : 1};
    for (const pointer& part : parts_) all.node_effort += part->pace().node_effort;
    return all;
  }

  bool descend(std::size_t depth, choice id, Cost upper) override {
    path_.rewind(depth);
    path_.push(id);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (!parts_[i]->descend(depth, id, limit_of(i, upper))) return false;
    }
    return true;
  }

  void expand(std::size_t depth, Cost upper, offspring<Cost>& out) override {
    path_.rewind(depth);
    const sequence_view rest = path_.list_rest();
    if (rest.size() == 1) {
      job_id* sequence = out.sequence.data();
      *std::copy_n(path_.placed().data(), depth, sequence) = rest[0];
      out.found = model_.cost({sequence, jobs_}) < upper;
      return;
    }
    for (const job_id job : rest) {
      bounds_[job] = 0;
      votes_[job] = 0;
    }
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      of_part_.count = 0;
      parts_[i]->expand(depth, limit_of(i, upper), of_part_);
      if (of_part_.count == 0) return;
      for (std::size_t c = 0; c < of_part_.count; ++c) {
        const auto [bound, job] = of_part_.children[c];
        bounds_[job] = whole_ == nullptr ? bound : whole_->with_part(bounds_[job], i, bound);
        ++votes_[job];
      }
    }
    const auto placed = [this](job_id j) { return path_.missing()[j] == 0; };
    for (const job_id job : rest) {
      if (votes_[job] < parts_.size() || !may_come_next(model_.shop(), job, placed)) continue;
      const Cost bound = std::max(bounds_[job], held_back(depth, job));
      if (bound < upper) out.add(bound, job);
    }
  }

 private:
  [[nodiscard]] Cost limit_of(std::size_t part, Cost upper) const {
    return whole_ == nullptr ? upper : whole_->part_limit(0, part, upper);
  }

  // On machines that never idle, later jobs only hold the prefix back.
  Cost held_back(std::size_t depth, job_id next) {
    if (whole_ != nullptr || !model_.traits().regular) return 0;
    job_id* sequence = of_part_.sequence.data();
    *std::copy_n(path_.placed().data(), depth, sequence) = next;
    return model_.cost({sequence, depth + 1});
  }

  any_evaluator<Cost> model_;
  const sequence_objective<Cost>* whole_;
  tree_bounds allowed_;
  std::size_t jobs_;
  prefix_path path_;
  std::vector<pointer> parts_;
  offspring<Cost> of_part_;
  scratch<Cost> bounds_;        // By job.
  scratch<std::size_t> votes_;  // By job: the parts that have left it open.
};

}  // namespace flowshop::detail
