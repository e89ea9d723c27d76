#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <flowshop/evaluate/derived_model.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/scans/composite_scan.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/same_jobs.hpp>

namespace flowshop::detail {

template <class Cost>
class composite final : public sequence_objective<Cost> {
  using pointer = std::shared_ptr<const model<Cost>>;

 public:
  /// If a part has deadlines, a miss there comes to cost more than `dearest_whole`, and more than
  /// all parts can cost without one.
  static pointer make(model_list<Cost> parts, plain_vector<Cost> weights, combine how,
                      Cost dearest_whole) {
    const auto all = std::make_shared<composite>();
    all->parts = std::move(parts);
    all->weights = std::move(weights);
    all->how = how;
    for (const Cost weight : all->weights) {
      all->most.push_back(cost_limit<Cost> / std::max<Cost>(weight, 1) /
                          static_cast<Cost>(all->parts.size()));
    }
    const model<Cost>& first = *all->parts.front();
    const auto own = std::make_shared<model<Cost>>(first.rules, first.lanes.set, &first, all);
    own->has_tails = std::all_of(all->parts.begin(), all->parts.end(),
                                 [](const pointer& part) { return part->has_tails; });
    // Heuristics go by the first part's targets.
    if (const job_costs<Cost>* plain = first.costs.plain(); plain != nullptr) {
      own->costs.jobs = plain->of_jobs(all_jobs(first.rules.shop().job_count()));
      own->traits.dated = first.traits.dated && own->costs.jobs != nullptr;
    }
    if (std::any_of(all->parts.begin(), all->parts.end(), has_deadlines)) {
      const Cost dearest = std::max({dearest_sequence(*own), dearest_whole, Cost{1}});
      own->costs.big_m.threshold = miss_threshold(dearest);
      for (std::size_t i = 0; i < all->parts.size(); ++i) {
        if (!has_deadlines(all->parts[i])) continue;
        const Cost needed = dearest / std::min<Cost>(all->weights[i], 1);
        all->parts[i] = derived_model(all->parts[i], {.dearest_whole = needed});
      }
    }
    for (std::size_t i = 0; i < all->parts.size(); ++i) {
      const model<Cost>& part = *all->parts[i];
      const Cost last = part.costs.jobs == nullptr ? part.costs.last_cost(part.horizon) : 0;
      own->worst = all->with_part(own->worst, i, part.worst + last);
    }
    return own;
  }

  [[nodiscard]] std::unique_ptr<scan<Cost>> make_scan(const model<Cost>& own,
                                                      work_meter& meter) const override {
    return std::unique_ptr<scan<Cost>>(new composite_scan<Cost>(own, meter));
  }

  [[nodiscard]] pointer derived(const model<Cost>& /*own*/,
                                const derivation<Cost>& wanted) const override {
    model_list<Cost> chosen = this->parts;
    if (!wanted.jobs.empty()) {
      for (pointer& part : chosen) part = derived_model(part, {wanted.jobs});
    }
    return make(std::move(chosen), this->weights, this->how, wanted.dearest_whole);
  }

 private:
  static bool has_deadlines(const pointer& part) {
    return part->costs.big_m.threshold != infinite_cost<Cost>;
  }
};

template <class Cost>
any_evaluator<Cost> make_composite(const model_list<Cost>& parts, std::vector<Cost> weights,
                                   combine how) {
  if (parts.empty()) fail<invalid_input>({"there are no evaluators to combine"});
  if (weights.empty()) weights.assign(parts.size(), 1);
  if (weights.size() != parts.size()) {
    fail<invalid_input>({"there are ", weights.size(), " weights for ", parts.size(), " parts"});
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    require_same_jobs(parts[0]->rules.shop(), parts[i]->rules.shop(), "part ", i);
    if (weights[i] > 0 && weights[i] <= cost_limit<Cost>) continue;
    fail<invalid_input>(
        {"the weight of part ", i + 1, " is ", weights[i], ", and must be a number above 0"});
  }
  return evaluator_of(composite<Cost>::make(parts, plain_vector<Cost>::copy_of(weights), how, 0));
}

}  // namespace flowshop::detail
