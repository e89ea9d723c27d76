#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <span>

#include <flowshop/model/types.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/random.hpp>

namespace flowshop::detail {

/// What a prefix leaves to the jobs after it.
template <class Cost>
struct prefix_label {
  /// When the machines are free. The last entry is the earliest completion of the last job.
  std::span<const ticks> front;
  /// The least cost if that job completes at most 0, 1, 2, ... ticks later. The last entry holds
  /// from then on; without inserted idle time it is the only one.
  std::span<const Cost> costs;
  /// The costs are linear pieces instead, as triples of ticks later, slope and value.
  bool in_pieces = false;
};

/// The most that the remaining jobs lose per tick by which they are moved, where that is known.
template <class Cost>
struct shift_rates {
  std::optional<Cost> later;
  std::optional<Cost> earlier;
};

/// The labels of the prefixes expanded so far, by a key that names their set of jobs. A prefix is
/// dominated if one of them is so much cheaper that it can pay for moving every continuation to its
/// own front. Only expanded prefixes are kept, so two can never rule each other out, and forgetting
/// any is safe: a shard that is full starts afresh. Threads may share it.
template <class Cost>
class dominance_memory {
 public:
  explicit dominance_memory(std::size_t bytes)
      : most_words_(std::min<std::size_t>(bytes / shard_count / 10, std::size_t{1} << 31)) {}

  /// Returns false if `label` is dominated. Otherwise it remembers the same front with `kept`,
  /// costs that the prefix can really have. O(labels under the key).
  bool admit(std::span<const std::uint64_t> key, const prefix_label<Cost>& label,
             std::span<const Cost> kept, const shift_rates<Cost>& rates) {
    const std::uint64_t hash = hash_of(key);
    shard& part = shards_[hash >> (64U - shard_bits)];
    const std::scoped_lock lock(part.mutex);
    if (2 * part.buckets >= part.slots.size()) grow_slots(part, key.size());
    std::uint32_t& slot = find(part, key, hash);
    const std::size_t header = key.size() + 2;
    std::size_t used = 0;
    if (slot != 0) {
      const std::uint64_t* labels = &part.words[slot + header];
      used = labels[-1];
      for (std::size_t at = 0; at < used; at += 1 + label.front.size() + labels[at]) {
        if (dominates(labels + at, label, rates)) return false;
      }
    }
    const std::size_t needed = used + 1 + label.front.size() + kept.size();
    const bool fits = slot != 0 && needed <= part.words[slot + key.size()];
    if (!fits && !move_bucket(part, slot, key, used + needed)) return true;
    std::uint64_t* to = &part.words[slot + header];
    to[-1] = needed;
    to += used;
    *to++ = kept.size();
    for (const ticks time : label.front) *to++ = std::bit_cast<std::uint64_t>(time);
    for (const Cost cost : kept) *to++ = std::bit_cast<std::uint64_t>(cost);
    return true;
  }

  void clear() {
    for (shard& part : shards_) forget(part);
  }

 private:
  static constexpr unsigned shard_bits = 6;
  static constexpr std::size_t shard_count = std::size_t{1} << shard_bits;

  // A bucket is a run of words: the key, its room, the words in use, and labels. A label is the
  // number of its costs, its front and those costs. Word 0 is spare, so that slot 0 means none.
  struct alignas(64) shard {
    std::mutex mutex;
    plain_vector<std::uint32_t> slots;
    plain_vector<std::uint64_t> words;
    std::size_t buckets = 0;
  };

  static bool dominates(const std::uint64_t* stored, const prefix_label<Cost>& label,
                        const shift_rates<Cost>& rates) {
    const std::size_t last = stored[0] - 1;
    const std::uint64_t* costs = stored + 1 + label.front.size();
    if (std::bit_cast<Cost>(costs[last]) > label.costs.back()) return false;
    ticks later = 0;
    ticks earlier = 0;
    ticks behind = 0;
    for (std::size_t k = 0; k < label.front.size(); ++k) {
      behind = std::bit_cast<ticks>(stored[1 + k]) - label.front[k];
      later = std::max(later, behind);
      earlier = std::max(earlier, -behind);
    }
    if ((later > 0 && !rates.later) || (earlier > 0 && !rates.earlier)) return false;
    // Taking maxima keeps a compiler from fusing these products into the sum, as only some would.
    const Cost toll = std::max(rates.later.value_or(0) * static_cast<Cost>(later), Cost{0}) +
                      std::max(rates.earlier.value_or(0) * static_cast<Cost>(earlier), Cost{0});
    auto at = static_cast<std::size_t>(later - behind);
    if (label.in_pieces) return stays_below({costs, last + 1}, later - behind, toll, label.costs);
    for (const Cost cost : label.costs) {
      if (std::bit_cast<Cost>(costs[std::min(at++, last)]) + toll > cost) return false;
    }
    return true;
  }

  // Whether the `stored` pieces, read `ahead` ticks later, never cost more than the `other` ones
  // less the toll. Both are linear between the pieces' ends, and flat after the last.
  static bool stays_below(std::span<const std::uint64_t> stored, ticks ahead, Cost toll,
                          std::span<const Cost> other) {
    const auto word = [&](std::size_t i) { return std::bit_cast<Cost>(stored[i]); };
    constexpr Cost never = infinite_cost<Cost>;
    const auto lead = static_cast<Cost>(ahead);
    std::size_t ours = 0;
    std::size_t theirs = 0;
    const auto dearer = [&](Cost time) {
      return word(ours + 2) + (word(ours + 1) * (time + lead - word(ours))) + toll >
             other[theirs + 2] + (other[theirs + 1] * (time - other[theirs]));
    };
    for (Cost time = 0;;) {
      while (ours + 3 < stored.size() && word(ours + 3) - lead <= time) ours += 3;
      while (theirs + 3 < other.size() && other[theirs + 3] <= time) theirs += 3;
      if (dearer(time)) return false;
      time = std::min(ours + 3 < stored.size() ? word(ours + 3) - lead : never,
                      theirs + 3 < other.size() ? other[theirs + 3] : never);
      if (time == never) return true;
      if (dearer(time - 1)) return false;
    }
  }

  static std::uint64_t hash_of(std::span<const std::uint64_t> key) {
    std::uint64_t hash = 0;
    for (const std::uint64_t word : key) hash = random_source(hash ^ word).bits();
    return hash;
  }

  static std::uint32_t& find(shard& part, std::span<const std::uint64_t> key, std::uint64_t hash) {
    for (;; ++hash) {
      std::uint32_t& slot = part.slots[hash & (part.slots.size() - 1)];
      std::size_t same = 0;
      while (slot != 0 && same < key.size() && part.words[slot + same] == key[same]) ++same;
      if (slot == 0 || same == key.size()) return slot;
    }
  }

  static void grow_slots(shard& part, std::size_t key_size) {
    plain_vector<std::uint32_t> old(std::max<std::size_t>(2 * part.slots.size(), 4));
    old.swap(part.slots);
    for (const std::uint32_t slot : old) {
      if (slot == 0) continue;
      const std::span<const std::uint64_t> key(&part.words[slot], key_size);
      find(part, key, hash_of(key)) = slot;
    }
  }

  static void forget(shard& part) {
    part.slots.clear();
    part.words.clear();
    part.buckets = 0;
  }

  // Gives the key a new bucket with `room` words for labels, or forgets the shard if it is full.
  [[gnu::noinline]] bool move_bucket(shard& part, std::uint32_t& slot,
                                     std::span<const std::uint64_t> key, std::size_t room) const {
    const std::size_t start = std::max<std::size_t>(part.words.size(), 1);
    const std::size_t end = start + key.size() + 2 + room;
    if (end > most_words_) {
      forget(part);
      return false;
    }
    if (end > part.words.capacity()) part.words.reserve(std::min(2 * end, most_words_));
    part.words.resize(end);
    std::uint64_t* to = std::copy(key.begin(), key.end(), &part.words[start]);
    *to = room;
    if (slot == 0) {
      ++part.buckets;
    } else {
      const std::uint64_t* used = &part.words[slot + key.size() + 1];
      std::copy_n(used, *used + 1, to + 1);
    }
    slot = static_cast<std::uint32_t>(start);
    return true;
  }

  std::size_t most_words_;  // Per shard. A fifth of the bytes are left for the slots.
  std::array<shard, shard_count> shards_;
};

}  // namespace flowshop::detail
