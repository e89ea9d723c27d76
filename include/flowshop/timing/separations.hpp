#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <flowshop/model/types.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// `line::separation`, from a distance matrix where jobs are rigid and the matrix is small enough
/// to build at once.
class separations {
 public:
  explicit separations(const line& rules) : rules_(&rules), horizon_(rules.horizon()) {
    const std::size_t jobs = rules.shop().job_count();
    const std::size_t machines = rules.shop().machine_count();
    if (const real_rules* real = real_rules_of(rules)) {
      if (real->rigid) openings_ = real->alone.data();
      if (real->rigid && jobs <= most_jobs && jobs * jobs * machines <= most_work / 16 &&
          horizon_ <= std::numeric_limits<std::int32_t>::max()) {
        list_pairs(rules);
      }
    } else if (!rules.has(capability::declarative)) {
      return;
    } else if (!rules.has(capability::rigid)) {
      for (job_id j = 0; j < jobs; ++j) own_.push_back(rules.separation(j, j));
    } else if (jobs <= most_jobs && jobs * jobs * machines <= most_work && fits(rules)) {
      tabulate(rules);
    }
  }

  /// Those of `original`, for a copy of its line.
  separations(separations original, const line& rules) : separations(std::move(original)) {
    rules_ = &rules;
  }

  [[nodiscard]] ticks operator()(job_id before, job_id after) const {
    if (stride_ != 0) return matrix_[(before * stride_) + after];
    return own_.empty() ? rules_->separation(before, after) : own_[after];
  }

  /// For rigid jobs: from time 0 to the job's completion if it goes first, where its earliest
  /// completion does not say that.
  [[nodiscard]] ticks opening(job_id job) const {
    return openings_ == nullptr ? 0 : openings_[job];
  }

  /// As `line::horizon`, but tighter where the matrix shows it.
  [[nodiscard]] ticks horizon() const { return horizon_; }

 private:
  static constexpr std::size_t most_jobs = 2048;
  static constexpr std::size_t most_work = 100'000'000;
  static constexpr std::size_t batch = 16;  // A fixed count, which compilers vectorise at -O2.

  static bool fits(const line& rules) {
    for (job_id j = 0; j < rules.shop().job_count(); ++j) {
      if (rules.earliest(j) > std::numeric_limits<std::int32_t>::max()) return false;
    }
    return true;
  }

  void list_pairs(const line& rules) {
    stride_ = rules.shop().job_count();
    matrix_ = shared_table<std::int32_t>(stride_ * stride_);
    for (job_id before = 0; before < stride_; ++before) {
      for (job_id after = 0; after < stride_; ++after) {
        matrix_[(before * stride_) + after] =
            static_cast<std::int32_t>(std::min(rules.separation(before, after), horizon_));
      }
    }
  }

  // On each machine the later job must begin after the earlier one has left. Both instants are
  // measured back from the job's own completion.
  void tabulate(const line& rules) {
    const instance& shop = rules.shop();
    const std::size_t jobs = shop.job_count();
    const std::size_t machines = shop.machine_count();
    stride_ = (jobs + batch - 1) / batch * batch;
    plain_vector<std::int32_t> begins(machines * stride_);
    plain_vector<std::int32_t> leaves(jobs * machines);
    for (job_id j = 0; j < jobs; ++j) {
      for_each_lead(rules, j, [&](machine_id k, const lead& own) {
        leaves[(j * machines) + k] = static_cast<std::int32_t>(own.leaves);
        begins[(k * stride_) + j] = static_cast<std::int32_t>(own.needs);
      });
    }
    matrix_ = shared_table<std::int32_t>(jobs * stride_);
    plain_vector<std::int32_t> longest(stride_);
    for (std::size_t before = 0; before < jobs; ++before) {
      for (std::size_t first = 0; first < stride_; first += batch) {
        std::int32_t least[batch] = {};
        for (machine_id k = 0; k < machines; ++k) {
          const std::int32_t left = leaves[(before * machines) + k];
          const std::int32_t* begin = &begins[(k * stride_) + first];
          for (std::size_t i = 0; i < batch; ++i) hold_back(least[i], -left, begin[i]);
        }
        for (std::size_t i = 0; i < batch; ++i) {
          matrix_[(before * stride_) + first + i] = least[i];
          longest[first + i] = std::max(longest[first + i], least[i]);
        }
      }
    }
    ticks first_completion = 0;
    ticks steps = 0;
    for (job_id j = 0; j < jobs; ++j) {
      first_completion = std::max(first_completion, rules.earliest(j));
      steps += longest[j];
    }
    horizon_ = std::min(horizon_, first_completion + steps);
  }

  const line* rules_;
  ticks horizon_;
  const ticks* openings_ = nullptr;
  std::size_t stride_ = 0;
  shared_table<std::int32_t> matrix_;
  std::vector<ticks> own_;  // Where jobs can wait, the separation depends on the later job alone.
};

}  // namespace flowshop::detail
