#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/model/instance.hpp>

namespace bench {

/// The plain decoder for stages of equal machines: for each list, a pass over each stage in which a
/// job takes the machine that is free first, and an insertion sort by arrival.
class list_baseline {
 public:
  list_baseline(const flowshop::instance& shop, std::vector<flowshop::job_id> rest)
      : jobs_(shop.job_count()),
        rest_(std::move(rest)),
        queue_(rest_.size() + 1),
        costs_(queue_.size()) {
    for (flowshop::machine_id k = 0; k < shop.machine_count(); ++k) {
      counts_.push_back(shop.machines()[k].count);
      for (const flowshop::job& each : shop.jobs())
        times_.push_back(static_cast<int>(each.times[k]));
    }
    for (flowshop::job_id j = 0; j < jobs_; ++j) dues_.push_back(static_cast<int>(shop.due(j)));
  }

  std::span<const std::int64_t> insertions(flowshop::job_id job, bool by_tardiness) {
    for (std::size_t at = 0; at < queue_.size(); ++at) {
      for (std::size_t i = 0; i < rest_.size(); ++i) queue_[i < at ? i : i + 1] = {0, rest_[i]};
      queue_[at] = {0, job};
      for (std::size_t k = 0; k < counts_.size(); ++k) serve(k);
      costs_[at] = by_tardiness ? 0 : queue_.back().first;
      for (std::size_t i = 0; by_tardiness && i < queue_.size(); ++i) {
        costs_[at] += std::max(queue_[i].first - dues_[queue_[i].second], 0);
      }
    }
    return costs_;
  }

 private:
  void serve(std::size_t k) {
    free_.assign(counts_[k], 0);
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      auto own = queue_[i];
      int& first = *std::min_element(free_.begin(), free_.end());
      own.first = first = std::max(first, own.first) + times_[(k * jobs_) + own.second];
      std::size_t at = i;
      for (; at > 0 && own < queue_[at - 1]; --at) queue_[at] = queue_[at - 1];
      queue_[at] = own;
    }
  }

  std::size_t jobs_;
  std::vector<flowshop::job_id> rest_;
  std::vector<std::size_t> counts_;
  std::vector<int> times_;
  std::vector<int> dues_;
  std::vector<int> free_;
  std::vector<std::pair<int, flowshop::job_id>> queue_;
  std::vector<std::int64_t> costs_;
};

}  // namespace bench
