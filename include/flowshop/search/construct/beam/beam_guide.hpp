#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include <flowshop/model/instance.hpp>
#include <flowshop/search/construct/beam/beam_level.hpp>
#include <flowshop/search/construct/beam/expansion_kernels.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// What the expansion of one node leaves, by column.
struct beam_children {
  beam_children(std::size_t jobs, std::size_t times_per_node)
      : guides(jobs + group_size),
        hits((jobs / (groups_per_call * group_size) + 1) * group_size),
        spare(times_per_node),
        wide(3 * times_per_node) {}

  plain_vector<float> guides;
  plain_vector<std::uint32_t> hits;
  plain_vector<std::int32_t> spare;  ///< For the guide's use, as is the next.
  plain_vector<ticks> wide;
};

/// What ranks the nodes of a beam, lowest first. It is called per level and per node, and only
/// to `refine` per child. It allocates only when it is built.
class beam_guide {
 public:
  beam_guide() = default;
  beam_guide(const beam_guide&) = delete;
  beam_guide& operator=(const beam_guide&) = delete;
  virtual ~beam_guide() = default;

  [[nodiscard]] virtual std::size_t times_per_node() const = 0;
  /// Whether nodes with the same jobs should stay apart if their last jobs differ.
  [[nodiscard]] virtual bool last_job_matters() const { return false; }
  /// Whether the present level puts its jobs before those at the end of the sequence.
  [[nodiscard]] virtual bool adds_at_back() const { return false; }

  /// Before a pass: learns what it can from a good sequence.
  virtual void aim(sequence_view reference) = 0;
  virtual void set_root(beam_level& level) = 0;
  virtual void set_column(std::size_t column, job_id job) = 0;
  /// Before the nodes at `depth` are expanded by the jobs in `columns`.
  virtual void begin_level(std::size_t depth, beam_level& level, sequence_view columns) = 0;
  virtual void expand(const beam_level& level, std::size_t node, float threshold,
                      beam_children& children) const = 0;
  /// Whether `expand` only gives a value that the child's guide is not below.
  [[nodiscard]] virtual bool refines() const { return false; }
  /// The guide itself then.
  virtual float refine(const beam_level& /*level*/, std::size_t /*node*/, job_id /*job*/,
                       beam_children& /*room*/) const {
    return 0;
  }
  /// Writes the times and the value of node `to` of `next`, the child of `from` by `job`.
  virtual void descend(const beam_level& level, std::size_t from, job_id job, beam_level& next,
                       std::size_t to, beam_children& room) const = 0;
};

/// A job's mean time, and the mean distance of its times from that, each less its mean over all
/// jobs. Uneven jobs cause more idle time, and a greedy choice would leave them all to the end.
struct job_shape {
  double length = 0;
  double unevenness = 0;
};

struct job_shapes {
  explicit job_shapes(const instance& shop) : of(shop.job_count()) {
    const auto machines = static_cast<double>(shop.machine_count());
    const auto jobs = static_cast<double>(shop.job_count());
    double mean_unevenness = 0;
    for (job_id j = 0; j < of.size(); ++j) {
      for (const ticks time : shop.jobs()[j].times) of[j].length += static_cast<double>(time);
      of[j].length /= machines;
      for (const ticks time : shop.jobs()[j].times) {
        of[j].unevenness += std::abs(static_cast<double>(time) - of[j].length);
      }
      of[j].unevenness /= machines;
      mean_time += of[j].length / jobs;
      mean_unevenness += of[j].unevenness / jobs;
    }
    for (job_shape& shape : of)
      shape = {shape.length - mean_time, shape.unevenness - mean_unevenness};
  }

  plain_vector<job_shape> of;
  double mean_time = 0;
};

}  // namespace flowshop::detail
