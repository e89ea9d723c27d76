#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <flowshop/evaluate/isa.hpp>
#include <flowshop/search/construct/beam/beam_guide.hpp>
#include <flowshop/search/construct/beam/beam_times.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// The weights of `slack_guide`. The first five are in mean operation times.
struct slack_weights {
  double margin;  ///< From the worst estimate up to the limit.
  double margin_by_root;
  double crossing;  ///< What a path gains by going on to the next machine.
  double crossing_by_root;
  double first_crossing_by_root;
  double long_first;  ///< The idle time that a job may cause for each tick of its `job_shape`.
  double uneven_first;

  /// bench/fit_beam.cpp fits them anew, and reports the gain over these.
  static slack_weights of(const line& rules) {
    if (rules.waits() == waiting::on_machine) return {0.85, 1.0, 0.2, -0.17, -0.6, -0.45, 0.2};
    return {1.05, 0, 1.56, 0, -0.49, 0.13, 0.12};
  }
};

/// The guide for makespan where jobs can wait. Like Libralesso, Focke, Secardin and Jost
/// (2022, "Iterative beam search algorithms for the permutation flowshop") it builds from both
/// ends, and goes on at the end with the fewer good children.
///
/// Each machine gives an estimate of the makespan: its front, the work left, and the way out
/// through the other end. Its slack is what that leaves to a limit a little above the worst
/// estimate. The guide is the product of the slacks, which puts idle time where it does least harm.
template <class Lazy = void>
class slack_guide final : public beam_guide {
  using times = beam_times<Lazy>;

 public:
  slack_guide(const line& rules, isa set, const slack_weights& settings)
      : rules_(&rules),
        machines_(rules.shop().machine_count()),
        ends_{times(rules, rules.horizon(), false), times(rules, rules.horizon(), true)},
        kernel_(ends_[0].slack_kernel(set)),
        shapes_(rules.shop()),
        step_(std::max(1.0, shapes_.mean_time / static_cast<double>(ends_[0].unit()))),
        merits_(shapes_.of.size()),
        jobs_((merits_.size() / group_size) + 1),
        weights_(machines_),
        estimates_(machines_),
        trial_(merits_.size(), machines_),
        settings_(settings) {
    for (std::size_t j = 0; j < merits_.size(); ++j) {
      const job_shape& shape = shapes_.of[j];
      merits_[j] =
          ((settings_.long_first * shape.length) + (settings_.uneven_first * shape.unevenness)) /
          static_cast<double>(ends_[0].unit());
    }
  }

  /// The front, the front of the mirrored line, and the work left on each machine.
  [[nodiscard]] std::size_t times_per_node() const override { return 3 * machines_; }
  [[nodiscard]] bool adds_at_back() const override { return back_; }

  void aim(sequence_view /*reference*/) override {}

  void set_root(beam_level& level) override {
    std::int32_t* node = level.front(0);
    std::fill_n(node, times_per_node(), 0);
    for (machine_id k = 0; k < machines_; ++k) {
      node[k] = std::max(0, ends_[0].instant(rules_->empty_front()[k]));
    }
    for (job_id j = 0; j < merits_.size(); ++j) {
      for (machine_id k = 0; k < machines_; ++k) node[(2 * machines_) + k] += ends_[0].time(j, k);
    }
    level.values[0] = 0;
  }

  void set_column(std::size_t column, job_id job) override {
    for (times& end : ends_) end.set_column(column, job);
  }

  void begin_level(std::size_t depth, beam_level& level, sequence_view columns) override {
    columns_ = columns.size();
    origin_ = level.values[0];
    // What chance adds to a path grows with the root of the jobs on it.
    const double root = std::sqrt(static_cast<double>(merits_.size() - depth - 1));
    const double per_machine = root / std::sqrt(static_cast<double>(machines_));
    margin_ = step_ * (settings_.margin + (settings_.margin_by_root * root));
    crossing_ = narrow(step_ * (settings_.crossing + (settings_.crossing_by_root * per_machine)));
    first_crossing_ = narrow(step_ * settings_.first_crossing_by_root * root);
    bool back = rules_->has(capability::reversible | capability::shift_invariant) && depth > 0;
    if (back && depth > 1) back = promise(level, true, columns) < promise(level, false, columns);
    face(level, back, columns);
  }

  void expand(const beam_level& level, std::size_t node, float threshold,
              beam_children& children) const override {
    std::int32_t* latest = children.spare.data();
    find_reaches(level.front(node), latest);
    for (machine_id k = 0; k < machines_; ++k) latest[k] = limit_ - latest[k];
    ends_[back_ ? 1 : 0].expand(kernel_, columns_,
                                {.jobs = jobs_.data(),
                                 .front = level.front(node) + (back_ ? machines_ : 0),
                                 .latest = latest,
                                 .weights = weights_.data(),
                                 .base = -worth(level.values[node] - origin_),
                                 .threshold = threshold,
                                 .guides = children.guides.data(),
                                 .hits = children.hits.data()});
  }

  void descend(const beam_level& level, std::size_t from, job_id job, beam_level& next,
               std::size_t to, beam_children& /*room*/) const override {
    std::int32_t* child = next.front(to);
    std::copy_n(level.front(from), times_per_node(), child);
    std::int32_t* front = child + (back_ ? machines_ : 0);
    ends_[back_ ? 1 : 0].advance(front, job, front);
    for (machine_id k = 0; k < machines_; ++k) child[(2 * machines_) + k] -= ends_[0].time(job, k);
    next.values[to] = level.values[from] + merits_[job];
  }

 private:
  static constexpr std::size_t samples = 4;  // Nodes that stand for their level.

  static std::int32_t narrow(double time) {
    return static_cast<std::int32_t>(std::clamp(time, -0x1p27, 0x1p27));
  }
  // The factor on a product of slacks that `merit` more ticks on every machine would give.
  [[nodiscard]] float worth(double merit) const {
    const double exponent = std::clamp(rate_ * merit / 16, -0.9, 2.0);
    double factor = 1 + exponent;  // (1 + x / 16)^16: close enough to exp(x), and much faster.
    for (int square = 0; square < 4; ++square) factor *= factor;
    return static_cast<float>(factor);
  }

  // By machine: from its front to the end of the schedule, along the longest of the paths that
  // stay on it or cross to a later one. Such a path meets the mean of the two machines' work.
  void find_reaches(const std::int32_t* node, std::int32_t* reaches) const {
    const std::int32_t* other_end = node + (back_ ? 0 : machines_);
    const std::int32_t* work = node + (2 * machines_);
    std::int64_t later = std::numeric_limits<std::int32_t>::min();
    for (machine_id from_end = 0; from_end < machines_; ++from_end) {
      const std::int32_t half = work[back_ ? from_end : machines_ - 1 - from_end] / 2;
      const std::int64_t own = other_end[from_end] + half;
      const std::int64_t reach = std::max(own, later + first_crossing_) + half;
      reaches[machines_ - 1 - from_end] =
          static_cast<std::int32_t>(std::min<std::int64_t>(reach, 1 << 29));
      later = std::max(later, own) + crossing_;
    }
  }

  // Turns to one end, and scales each slack by its mean over the level.
  void face(const beam_level& level, bool back, sequence_view columns) {
    back_ = back;
    const std::size_t count = std::min(level.size, samples);
    std::fill(estimates_.begin(), estimates_.end(), 0);
    for (std::size_t i = 0; i < count; ++i) {
      const std::int32_t* node = level.front(i * level.size / count);
      find_reaches(node, trial_.spare.data());
      for (machine_id k = 0; k < machines_; ++k) {
        estimates_[k] += trial_.spare[k] + node[k + (back ? machines_ : 0)];
      }
    }
    for (std::int64_t& estimate : estimates_) estimate /= static_cast<std::int64_t>(count);
    const std::int64_t worst = *std::max_element(estimates_.begin(), estimates_.end());
    limit_ = static_cast<std::int32_t>(worst) + narrow(margin_) + 2;
    rate_ = 0;
    for (machine_id k = 0; k < machines_; ++k) {
      weights_[k] = 1 / static_cast<float>(limit_ - estimates_[k]);
      rate_ += weights_[k];
    }
    for (std::size_t c = 0; c < columns.size(); ++c) {
      jobs_[c / group_size].bias[c % group_size] = worth(merits_[columns[c]]);
    }
  }

  // How much slack the children at one end keep between them.
  float promise(const beam_level& level, bool back, sequence_view columns) {
    face(level, back, columns);
    const std::size_t count = std::min((level.size + 7) / 8, samples);
    float total = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t node = i * level.size / count;
      expand(level, node, 0, trial_);
      for (std::size_t c = 0; c < columns.size(); ++c) {
        if (!level.holds(node, columns[c])) total -= trial_.guides[c];
      }
    }
    return total;
  }

  const line* rules_;
  std::size_t machines_;
  std::array<times, 2> ends_;
  typename times::kernel kernel_;
  job_shapes shapes_;
  double step_;
  plain_vector<double> merits_;
  plain_vector<job_guides> jobs_;
  plain_vector<float> weights_;
  plain_vector<std::int64_t> estimates_;
  beam_children trial_;
  slack_weights settings_;
  // Of the present level.
  std::size_t columns_ = 0;
  bool back_ = false;
  double margin_ = 0;
  double rate_ = 0;
  double origin_ = 0;
  std::int32_t limit_ = 0;
  std::int32_t crossing_ = 0;
  std::int32_t first_crossing_ = 0;
};

}  // namespace flowshop::detail
