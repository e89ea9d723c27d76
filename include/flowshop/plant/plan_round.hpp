#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/plant/plan_state.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// A plan whose changes since `begin` can be taken back, if each list is `saved` before its first.
template <class Cost>
class plan_round : public plan_state<Cost> {
 public:
  explicit plan_round(std::shared_ptr<const plan_model<Cost>> given)
      : plan_state<Cost>(std::move(given)),
        is_saved_(this->line_count() + 1),
        outcomes_(this->line_count()) {
    reserve_plan(before_, this->line_count(), this->model().shop().job_count());
    saved_.reserve(is_saved_.size());
  }

  void begin() {
    for (const std::size_t place : saved_) is_saved_[index_of(place)] = 0;
    saved_.clear();
  }

  void save(std::size_t place) {
    if (std::exchange(is_saved_[index_of(place)], 1) != 0) return;
    saved_.push_back(place);
    old_jobs(place) = this->jobs(place);
    if (place != this->rejected) outcomes_[place] = this->outcome(place);
  }

  void undo() {
    for (const std::size_t place : saved_) {
      this->assign(place, old_jobs(place));
      if (place != this->rejected) this->remember(place, outcomes_[place]);
    }
  }

  /// How many of a line's jobs complete before that time.
  std::size_t position_at(std::size_t line, ticks time) {
    const std::span<const ticks> ends = this->completions(line);
    std::size_t first = 0;
    // Under a stepwise model the completions may be out of order, and any answer will do.
    for (std::size_t left = ends.size(); left > 0; left /= 2) {
      if (ends[first + ((left - 1) / 2)] < time) first += (left + 1) / 2;
    }
    return first;
  }

 private:
  [[nodiscard]] std::size_t index_of(std::size_t place) const {
    return std::min(place, this->line_count());
  }
  std::vector<job_id>& old_jobs(std::size_t place) {
    return place == this->rejected ? before_.rejected : before_.lines[place];
  }

  plan before_;
  plain_vector<unsigned char> is_saved_;
  plain_vector<std::size_t> saved_;
  plain_vector<line_outcome<Cost>> outcomes_;
};

}  // namespace flowshop::detail
