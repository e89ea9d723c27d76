#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/model/order_guard.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/search/construct/beam/beam_guide.hpp>
#include <flowshop/search/construct/beam/beam_level.hpp>
#include <flowshop/search/construct/beam/beam_paths.hpp>
#include <flowshop/search/construct/beam/expansion_kernels.hpp>
#include <flowshop/search/construct/beam/shortlist.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/random.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/support/thread_pool.hpp>

namespace flowshop::detail {

/// One pass of a beam search, level by level. It allocates only when it is built.
template <class = void>
class beam_engine {
 public:
  /// As wide as `bytes` allow, and at least 1.
  beam_engine(beam_guide& guide, const instance& shop, std::size_t bytes, unsigned threads)
      : guide_(&guide),
        shop_(shop),
        jobs_(shop.job_count()),
        looks_twice_(guide.refines() || shop.has_precedence()),
        by_last_job_(guide.last_job_matters()),
        widest_(widest_within(bytes, jobs_, guide.times_per_node())),
        level_(widest_, jobs_, guide.times_per_node()),
        next_(widest_, jobs_, guide.times_per_node()),
        paths_((widest_ * steps_per_node) + (4 * jobs_) + 2),
        children_(widest_),
        seen_(std::bit_ceil(2 * widest_)),
        keys_(widest_),
        pool_(threads) {
    for (unsigned index = 0; index < threads; ++index) {
      parts_.push_back({shortlist<>(index == 0 ? widest_ : (widest_ / threads) + 1),
                        beam_children(jobs_, guide.times_per_node()),
                        plain_vector<std::uint64_t>(level_.words)});
    }
    random_source random(0);
    for (std::size_t j = 0; j < jobs_; ++j) job_keys_.push_back(random.bits());
    columns_.reserve(jobs_);
  }

  [[nodiscard]] std::size_t widest() const { return widest_; }
  [[nodiscard]] std::size_t depth() const { return depth_; }
  /// The nodes at the present depth. There are none only if no guide was a finite number.
  [[nodiscard]] const beam_level& level() const { return level_; }

  void start() {
    depth_ = 0;
    paths_.clear();
    collected_ = 0;
    columns_.resize(jobs_);
    for (job_id j = 0; j < jobs_; ++j) guide_->set_column(j, columns_[j] = j);
    level_.size = 1;
    std::fill_n(level_.set(0), level_.words, 0);
    level_.hashes[0] = 0;
    level_.paths[0] = beam_paths::empty;
    guide_->set_root(level_);
  }

  /// Goes one level down, and keeps at most `width` nodes.
  void step(std::size_t width) {
    // Complete sequences stay apart, so that the evaluator and not the guide picks among the best.
    const bool last = depth_ + 1 == jobs_;
    if (last) width = std::min(1 + (width / 4), most_complete);
    width = make_room(std::clamp<std::size_t>(width, 1, widest_));
    guide_->begin_level(depth_, level_, columns_);
    // Each part takes nodes at a stride, so their children are equally good on the whole.
    const std::size_t parts =
        std::min(level_.size, width) >= 64 * parts_.size() ? parts_.size() : 1;
    pool_.run(parts,
              [&](std::size_t index) { select(index, parts, width / parts, parts_[index]); });
    const std::span<const beam_child> children = gather(std::span(parts_).first(parts), !last);
    const beam_paths::path first = paths_.reserve(children.size());
    pool_.run(parts, [&](std::size_t index) {
      plain_vector<std::uint64_t>& everywhere = parts_[index].everywhere;
      std::fill(everywhere.begin(), everywhere.end(), ~std::uint64_t{0});
      const std::size_t end = children.size() * (index + 1) / parts;
      for (std::size_t i = children.size() * index / parts; i < end; ++i) {
        descend(children[i], i, static_cast<beam_paths::path>(first + i), parts_[index]);
      }
    });
    next_.size = children.size();
    std::swap(level_, next_);
    ++depth_;
    drop_columns(parts);
  }

  /// The node's sequence. Jobs that it has yet to place come in the order of `rest`.
  void unwind(std::size_t node, sequence_view rest, std::vector<job_id>& sequence) const {
    std::size_t gap = paths_.unwind(level_.paths[node], jobs_ - depth_, sequence);
    for (std::size_t i = 0; depth_ < jobs_ && i < jobs_; ++i) {
      if (!level_.holds(node, rest[i])) sequence[gap++] = rest[i];
    }
  }

 private:
  static constexpr std::size_t steps_per_node = 32;
  static constexpr std::size_t most_complete = 256;

  // One thread's share of a level.
  struct alignas(64) part {
    shortlist<> list;
    beam_children children;
    plain_vector<std::uint64_t> everywhere;  // The jobs that all its new nodes have placed.
    std::span<const beam_child> chosen{};    // NOLINT(readability-redundant-member-init)
  };

  static std::size_t widest_within(std::size_t bytes, std::size_t jobs, std::size_t times) {
    const std::size_t per_node = (2 * beam_level::bytes_per_node(jobs, times)) +
                                 (steps_per_node * beam_paths::bytes_per_step) +
                                 (5 * sizeof(beam_child)) + 24;
    return std::clamp<std::size_t>(bytes / per_node, 1, std::size_t{1} << 24);
  }

  // Should the paths stay apart for too long, the beam narrows until they merge. One step for each
  // level to come is always held back.
  std::size_t make_room(std::size_t width) {
    const std::size_t to_come = jobs_ - depth_ - 1;
    if (paths_.room() < width + to_come || paths_.size() > (2 * collected_) + (16 * width)) {
      paths_.collect({level_.paths.data(), level_.size});
      collected_ = paths_.size();
    }
    return std::min(width, paths_.room() - to_come);
  }

  // Expands the nodes from `first` on at `stride`. An eighth of them go first and set a threshold,
  // with a little to spare, so that few children are listed only to be dropped again.
  void select(std::size_t first, std::size_t stride, std::size_t width, part& own) const {
    const std::size_t sample = level_.size >= 128 * stride && width >= 128 ? 8 : 1;
    own.list.reset(sample == 1 ? width : width / 6);
    for (std::size_t offset = 0; offset < sample; ++offset) {
      for (std::size_t node = first + (offset * stride); node < level_.size;
           node += sample * stride) {
        expand(node, own);
      }
      if (offset > 0) continue;
      own.list.finish();
      own.list.widen(width);
    }
    own.chosen = own.list.finish();
  }

  void expand(std::size_t node, part& own) const {
    guide_->expand(level_, node, own.list.threshold(), own.children);
    for (std::size_t first = 0; first * group_size < columns_.size(); first += groups_per_call) {
      const std::uint32_t* hits = &own.children.hits[first / groups_per_call * group_size];
      std::uint32_t lanes = 0;
      for (std::uint32_t lane = 0; lane < group_size; ++lane)
        lanes |= (hits[lane] != 0 ? 1U : 0U) << lane;
      for (; lanes != 0; lanes &= lanes - 1) {
        const auto lane = static_cast<std::size_t>(std::countr_zero(lanes));
        for (std::uint32_t groups = hits[lane]; groups != 0; groups &= groups - 1) {
          const std::size_t group = first + static_cast<std::size_t>(std::countr_zero(groups));
          consider(node, (group * group_size) + lane, own);
        }
      }
    }
  }

  void consider(std::size_t node, std::size_t column, part& own) const {
    if (column >= columns_.size()) return;
    const job_id job = columns_[column];
    const beam_child child{own.children.guides[column], static_cast<std::uint32_t>(node), job};
    if (looks_twice_) return look_again(child, own);
    own.list.consider(child, !level_.holds(node, job));
  }

  [[gnu::noinline]] void look_again(beam_child child, part& own) const {
    const auto placed = [&](job_id job) { return level_.holds(child.parent, job); };
    if (!(child.guide < own.list.threshold()) || placed(child.job) ||
        !may_come_next(shop_, child.job, placed)) {
      return;
    }
    if (guide_->refines())
      child.guide = guide_->refine(level_, child.parent, child.job, own.children);
    own.list.consider(child, true);
  }

  // To merge is to keep the best of the children with the same jobs. Otherwise the orders of one
  // set of jobs crowd out the other sets.
  std::span<const beam_child> gather(std::span<const part> parts, bool merge) {
    std::size_t count = 0;
    for (const part& each : parts) {
      std::copy(each.chosen.begin(), each.chosen.end(), children_.data() + count);
      count += each.chosen.size();
    }
    const std::span<beam_child> children(children_.data(), count);
    if (!merge) return children;
    const std::size_t mask = std::bit_ceil(2 * count) - 1;
    std::fill_n(seen_.data(), mask + 1, 0);
    std::uint32_t kept = 0;
    for (const beam_child child : children) {
      std::uint64_t key = level_.hashes[child.parent] ^ job_keys_[child.job];
      if (by_last_job_) key += std::rotl(job_keys_[child.job], 7);
      std::size_t slot = key & mask;
      while (seen_[slot] != 0 && keys_[seen_[slot] - 1] != key) slot = (slot + 1) & mask;
      if (seen_[slot] == 0) {
        keys_[kept] = key;
        children[kept] = child;
        seen_[slot] = ++kept;
      } else if (child.guide < children[seen_[slot] - 1].guide) {
        children[seen_[slot] - 1] = child;
      }
    }
    return children.first(kept);
  }

  void descend(const beam_child& child, std::size_t to, beam_paths::path own, part& worker) {
    const std::span<std::uint64_t> everywhere = worker.everywhere;
    const std::uint64_t* from = level_.set(child.parent);
    std::uint64_t* set = next_.set(to);
    for (std::size_t word = 0; word < everywhere.size(); ++word) {
      const std::uint64_t added = word == child.job / 64 ? std::uint64_t{1} << (child.job % 64) : 0;
      everywhere[word] &= set[word] = from[word] | added;
    }
    next_.hashes[to] = level_.hashes[child.parent] ^ job_keys_[child.job];
    next_.paths[to] = own;
    paths_.set(own, level_.paths[child.parent], child.job, guide_->adds_at_back());
    guide_->descend(level_, child.parent, child.job, next_, to, worker.children);
  }

  // Nodes agree on most of their jobs, so dropping those that all have placed keeps the lanes full.
  void drop_columns(std::size_t parts) {
    plain_vector<std::uint64_t>& everywhere = parts_[0].everywhere;
    for (std::size_t index = 1; index < parts; ++index) {
      for (std::size_t word = 0; word < everywhere.size(); ++word) {
        everywhere[word] &= parts_[index].everywhere[word];
      }
    }
    for (std::size_t column = columns_.size(); column-- > 0;) {
      const job_id job = columns_[column];
      if (((everywhere[job / 64] >> (job % 64)) & 1U) == 0) continue;
      guide_->set_column(column, columns_[column] = columns_.back());
      columns_.pop_back();
    }
  }

  beam_guide* guide_;
  instance shop_;
  std::size_t jobs_;
  bool looks_twice_;
  bool by_last_job_;
  std::size_t widest_;
  beam_level level_;
  beam_level next_;
  beam_paths paths_;
  raw_scratch<beam_child> children_;
  raw_scratch<std::uint32_t> seen_;
  raw_scratch<std::uint64_t> keys_;
  plain_vector<std::uint64_t> job_keys_;
  std::vector<job_id> columns_;
  std::vector<part> parts_;
  std::size_t depth_ = 0;
  std::size_t collected_ = 0;
  thread_pool<> pool_;
};

}  // namespace flowshop::detail
