#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <stdexcept>
#include <vector>

#include <flowshop/flowshop.hpp>
#include <flowshop/generate/recipes.hpp>

namespace experiments {

using model = flowshop::any_evaluator<std::int64_t>;

/// Measurements of one kind.
class sample {
 public:
  template <class Number>
  void add(Number value) {
    values_.push_back(static_cast<double>(value));
  }

  [[nodiscard]] double sum() const { return std::accumulate(values_.begin(), values_.end(), 0.0); }
  [[nodiscard]] double mean() const { return sum() / static_cast<double>(values_.size()); }
  [[nodiscard]] double least() const { return *std::min_element(values_.begin(), values_.end()); }
  [[nodiscard]] double most() const { return *std::max_element(values_.begin(), values_.end()); }
  [[nodiscard]] std::size_t size() const { return values_.size(); }

  [[nodiscard]] double median() const {
    std::vector<double> sorted = values_;
    std::sort(sorted.begin(), sorted.end());
    return (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
  }

 private:
  std::vector<double> values_;
};

/// `part` in percent of `whole`, and 0 of nothing.
inline double percent(std::int64_t part, std::int64_t whole) {
  return whole == 0 ? 0 : 100 * static_cast<double>(part) / static_cast<double>(whole);
}

/// The cost of a result that an experiment relies on to be optimal.
inline std::int64_t proved_cost(const flowshop::result<std::int64_t>& found) {
  if (found.status != flowshop::status::optimal) throw std::runtime_error("a proof is missing");
  return found.cost;
}

template <class Timing, class Penalty = flowshop::linear>
model just_in_time(const flowshop::instance& shop) {
  return flowshop::evaluator{shop, flowshop::earliness_tardiness{Penalty{}}, Timing{}};
}

}  // namespace experiments
