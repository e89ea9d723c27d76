#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include <flowshop/evaluate/kernels/simd.hpp>
#include <flowshop/plant/stages/list_decoder.hpp>
#include <flowshop/plant/stages/list_tables.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/real/real_recurrence.hpp>

// `list_decoder` with another list in each lane. A *row* has a key in each lane, and a
// stage turns the rows in which jobs arrive into those in which they leave. The lists share their
// first jobs with a *base* list, whose departures are kept. So each stage starts in the state that
// those jobs leave, and hands on only the rows in which the lists may differ.

namespace flowshop::detail {

/// What the kernel works on.
struct list_lanes {
  using word = list_tables::word;
  static constexpr std::size_t most_lanes = 8;

  /// In one row, one lane has another job.
  struct patch {
    std::size_t row;
    std::size_t lane;
    job_id job;
  };

  /// The lists from position `first` on: `head` and then `tail` in every lane, with the patches.
  struct request {
    std::size_t first = 0;
    sequence_view head{};              // NOLINT(readability-redundant-member-init)
    sequence_view tail{};              // NOLINT(readability-redundant-member-init)
    std::span<const patch> patches{};  // NOLINT(readability-redundant-member-init)
    bool becomes_base = false;
    bool wants_all = false;  ///< All completions, and not only the `last`.
  };

  /// Between two jobs of the base.
  struct snapshot {
    word free;
    word row;  ///< Of the set-ups.
  };

  list_lanes(const stage_rules& its_rules, const list_tables& its_tables)
      : rules(its_rules),
        tables(its_tables),
        departures(rules.stages.size() * rules.jobs),
        turns(rules.stages.size() * rules.jobs),
        snapshots((rules.jobs + 1) * (rules.machine_count() + rules.stages.size())),
        rows{scratch<word>((rules.jobs + (2 * rules.machine_count())) * most_lanes),
             scratch<word>((rules.jobs + (2 * rules.machine_count())) * most_lanes)},
        states(2 * rules.machine_count() * most_lanes),
        cursors(rules.machine_count()),
        jobs(rules.jobs * most_lanes),
        ends(rules.jobs * most_lanes) {
    for (std::size_t m = 0; m < rules.machine_count(); ++m) {
      const machine_group& group = rules.group_of(m);
      snapshots_at(group.stage, 0)[m - rules.stages[group.stage].machines.first] = {
          tables.cut(group.ready), static_cast<word>(group.families * group.families)};
    }
  }

  /// One for each machine of the stage, and one whose `free` is the latest end so far.
  [[nodiscard]] snapshot* snapshots_at(std::size_t k, std::size_t turn) const {
    const index_range machines = rules.stages[k].machines;
    return &snapshots[((machines.first + k) * (rules.jobs + 1)) + (turn * (machines.size() + 1))];
  }

  const stage_rules& rules;
  const list_tables& tables;
  std::size_t base_size = 0;
  scratch<word> departures;  ///< Of the base, by stage and in order.
  scratch<word> turns;       ///< By stage and job: its place in the base's order of arrival.
  scratch<snapshot> snapshots;
  scratch<word> rows[2];
  scratch<word> states;
  scratch<const word*> cursors;  ///< By machine: no lane meets an earlier break.

  /// The result: the first `common` completions are the base's, and the others follow in rows.
  std::size_t common = 0;
  scratch<job_id> jobs;
  scratch<ticks> ends;
  word last[most_lanes]{};  ///< The latest of those.
};

template <std::size_t Bytes>
class list_pass {
  using word = list_tables::word;
  using lanes = vec<word, Bytes>;
  static constexpr std::size_t width = Bytes / sizeof(word);

 public:
  [[gnu::always_inline]] list_pass(list_lanes& work, const list_lanes::request& wanted)
      : work_(work),
        rules_(work.rules),
        tables_(work.tables),
        wanted_(wanted),
        common_(wanted.first),
        count_(wanted.head.size() + wanted.tail.size()),
        in_(reinterpret_cast<lanes*>(work.rows[1].data())) {
    fill(job_mask_, tables_.job_mask());
    fill(limit_, tables_.limit);
  }

  /// False if a time does not fit into a lane.
  [[gnu::always_inline]] bool run() {
    lanes* row = in_;
    for (const sequence_view part : {wanted_.head, wanted_.tail}) {
      for (const job_id job : part) fill(*row++, tables_.entries[job]);
    }
    for (const list_lanes::patch& each : wanted_.patches) {
      work_.rows[1][(each.row * width) + each.lane] = tables_.entries[each.job];
    }
    for (std::size_t k = 0; k < rules_.stages.size(); ++k) {
      word* turns = &work_.turns[k * rules_.jobs];
      for (std::size_t i = 0; wanted_.becomes_base && i < count_; ++i) {
        turns[in_[i][0] & tables_.job_mask()] = static_cast<word>(common_ + i);
      }
      auto* out = reinterpret_cast<lanes*>(work_.rows[k % 2].data());
      if (!(tables_.stages[k].is_queue ? queue(k, out) : any_stage(k, out))) return false;
      word* departures = &work_.departures[(k * rules_.jobs) + common_];
      if (common_ < work_.base_size) arrived_ = departures[0] >> tables_.bits;
      for (std::size_t i = 0; wanted_.becomes_base && i < count_; ++i) departures[i] = in_[i][0];
    }
    unpack();
    return true;
  }

 private:
  [[gnu::always_inline]] static void gather(lanes& to, const word* table, const lanes& index) {
#if defined(__x86_64__) && !defined(__clang__)
    if constexpr (Bytes == 32) {
      lanes mask;
      asm("vpcmpeqd %1, %1, %1\n\tvpxor %0, %0, %0\n\tvpgatherdd {%1, (%2,%3,4), %0|%0, [%2+%3*4], "
          "%1}"
          : "=&x"(to), "=&x"(mask)
          : "r"(table), "x"(index));
      return;
    }
#endif
    if constexpr (width == 8) {
      to = lanes{table[index[0]], table[index[1]], table[index[2]], table[index[3]],
                 table[index[4]], table[index[5]], table[index[6]], table[index[7]]};
    } else {
      to = lanes{table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
    }
  }

  [[gnu::always_inline]] static void look_up(lanes& to, const word* table, const lanes& index,
                                             bool alike) {
    alike ? fill(to, table[index[0]]) : gather(to, table, index);
  }

  [[gnu::always_inline]] static bool any(const lanes& value) { return any_within(value, value); }

  // Whether the time of a key is above that in any lane.
  [[nodiscard, gnu::always_inline]] bool passes(const lanes& keys, word time) const {
    lanes over = keys >> tables_.bits;
    lanes most;
    fill(most, time);
    reduce_by(over, most);
    return any(over);
  }

  // The common jobs that leave the stage from the base's place `from` on.
  [[gnu::always_inline]] void carry(std::size_t k, std::size_t from, lanes* to) const {
    const word* turns = &work_.turns[k * rules_.jobs];
    const word* next = &work_.departures[(k * rules_.jobs) + from];
    for (std::size_t left = common_ - from; left > 0; ++next) {
      if (turns[*next & tables_.job_mask()] >= common_) continue;
      fill(*to++, *next);
      --left;
    }
  }

  // The machines are slots with the keys of their last jobs, in order. A job takes the first, and
  // the one that held it leaves: no job that is still to come can end sooner.
  [[gnu::always_inline]] bool queue(std::size_t k, lanes* out) {
    const std::size_t machines = rules_.stages[k].machines.size();
    const std::size_t index = rules_.stages[k].groups.first;
    const std::size_t held = std::min(common_, machines);
    auto* slots = reinterpret_cast<lanes*>(work_.states.data());
    for (std::size_t m = held; m < machines; ++m) {
      fill(slots[m - held], tables_.key(rules_.groups[index].ready, 0));
    }
    carry(k, common_ - held, slots + (machines - held));
    lanes latest = in_[count_ - 1];
    if (k == 0) fill(latest, tables_.latest_entry);
    raise_to(latest, slots[machines - 1]);
    const word span = tables_.stages[k].span;
    if (span == tables_.limit || passes(latest, tables_.limit - 1 - span)) return false;
    const word* times = tables_.groups[index].times.data();
    const lanes* in = in_;
    const lanes jobs = job_mask_;
    lanes first = slots[0];
    for (std::size_t i = 0, count = count_; i < count; ++i) {
      lanes end = in[i];
      lanes time;
      gather(time, times, end & jobs);
      out[i] = first;
      raise_to(end, first);
      first = end = (end & ~jobs) + time;
      if (machines == 1) continue;
      lower_to(first, slots[1]);
      raise_to(end, slots[1]);
      for (std::size_t m = 2; m < machines; ++m) {
        slots[m - 1] = end;
        lower_to(slots[m - 1], slots[m]);
        raise_to(end, slots[m]);
      }
      slots[machines - 1] = end;
    }
    slots[0] = first;
    for (std::size_t m = 0; m < machines; ++m) out[count_ + m] = slots[m];
    in_ = out + (machines - held);
    common_ -= held;
    count_ += held;
    return true;
  }

  // How many of the base's departures are earlier than any of a job that is not common can be.
  [[nodiscard, gnu::always_inline]] std::size_t count_settled(std::size_t k) const {
    const list_lanes::snapshot* kept = work_.snapshots_at(k, common_);
    const std::size_t machines = rules_.stages[k].machines.size();
    word works = tables_.limit;
    for (std::size_t m = 0; m < machines; ++m) works = std::min(works, kept[m].free);
    word comes = kept[machines].free;
    if (k > 0) {
      comes = common_ < work_.base_size ? arrived_ : tables_.limit;
      for (std::size_t l = 0; l < width; ++l) comes = std::min(comes, in_[0][l] >> tables_.bits);
      if (!tables_.stages[k].has_beginners) works = std::max(works, comes);
    }
    const word* first = &work_.departures[k * rules_.jobs];
    const word time = rules_.stages[k].skippers.empty() ? works : std::min(works, comes);
    return static_cast<std::size_t>(std::lower_bound(first, first + common_, time << tables_.bits) -
                                    first);
  }

  [[gnu::always_inline]] bool any_stage(std::size_t k, lanes* out) {
    const index_range machines = rules_.stages[k].machines;
    auto* states = reinterpret_cast<lanes*>(work_.states.data());
    list_lanes::snapshot* kept = work_.snapshots_at(k, common_);
    for (std::size_t m = 0; m < machines.size(); ++m) {
      fill(states[2 * m], kept[m].free);
      fill(states[(2 * m) + 1], kept[m].row);
      const machine_group* group = &rules_.group_of(machines.first + m);
      const list_tables::table& edges =
          tables_.groups[static_cast<std::size_t>(group - rules_.groups.data())].edges;
      const auto past = std::upper_bound(edges.begin(), edges.end(), kept[m].free) - edges.begin();
      work_.cursors[m] = edges.data() + (past & ~1);
    }
    lanes latest;
    fill(latest, kept[machines.size()].free);
    const std::size_t settled = tables_.in_order ? common_ : count_settled(k);
    lanes most{};
    carry(k, settled, out);
    std::size_t filled = common_ - settled;
    for (std::size_t i = 0; i < count_; ++i) {
      lanes key = in_[i];
      serve(k, key, states, latest);
      std::size_t at = filled++;
      raise_to(most, key);
      for (; at > 0 && !tables_.in_order;
           --at) {  // An insertion sort, as far back as any lane needs.
        lanes later = out[at - 1];
        raise_to(later, key);
        if (!any(later ^ key)) break;
        lower_to(key, out[at - 1]);
        out[at] = later;
      }
      out[at] = key;
      if (!wanted_.becomes_base) continue;
      kept += machines.size() + 1;
      for (std::size_t m = 0; m < machines.size(); ++m) {
        kept[m] = {states[2 * m][0], states[(2 * m) + 1][0]};
      }
      kept[machines.size()].free = latest[0];
    }
    in_ = out;
    common_ = settled;
    count_ = filled;
    return !passes(most, tables_.limit - 1);
  }

  // Turns the key of an arrival into that of the departure.
  [[gnu::always_inline]] void serve(std::size_t k, lanes& key, lanes* states, lanes& latest) const {
    const stage_rules::stage& stage = rules_.stages[k];
    const list_tables::stage& own = tables_.stages[k];
    const lanes job = key & job_mask_;
    lanes passing = key >> tables_.bits;
    lanes arrival = passing;
    if (!own.unbegun.empty()) {
      lanes release;
      gather(release, own.unbegun.data(), job);
      lanes unbegun = release;
      make_mask(unbegun);
      take(arrival, release + unbegun, unbegun);
      raise_to(passing, latest & unbegun);
    }
    lanes family{};
    lanes first;
    fill(first, job[0]);
    const bool alike = tables_.in_order && !any(first ^ job);
    if (stage.has_setups) look_up(family, rules_.families.data(), job, alike);
    choice best{~lanes{}, ~lanes{}, lanes{}};
    for (std::size_t g = stage.groups.first; g < stage.groups.end; ++g) {
      try_group(g, {job, family, arrival, alike}, states, best);
    }
    lanes index{};
    lanes row{};
    for (const machine_group& group : rules_.groups_at(k)) {
      if (group.has_setups()) fill(row, group.families);
      row *= family;
      for (std::size_t m = 0; m < group.count; ++m, index += 1, states += 2) {
        lanes other = best.machine ^ index;
        make_mask(other);
        take(states[0], best.end, ~other);
        if (group.has_setups()) take(states[1], row, ~other);
      }
    }
    raise_to(latest, best.end);
    if (!own.lags.empty()) {
      look_up(row, own.lags.data(), job, alike);
      best.end += row;
      lower_to(best.end, limit_);
    }
    lanes visits = ~best.score;
    make_mask(visits);
    take(passing, best.end, visits);
    key = (passing << tables_.bits) | job;
  }

  struct visitor {
    lanes job;
    lanes family;
    lanes arrival;
    bool alike;  // All lanes have the same job.
  };
  struct choice {
    lanes score;
    lanes machine;
    lanes end;
  };

  [[gnu::always_inline]] void try_group(std::size_t g, const visitor& next, const lanes* states,
                                        choice& best) const {
    const machine_group& group = rules_.groups[g];
    const list_tables::group& own = tables_.groups[g];
    lanes time;
    look_up(time, own.times.data(), next.job, next.alike);
    if (next.alike && time[0] == 0) return;
    lanes can = time;
    make_mask(can);
    time += can;
    const std::size_t first = group.first - rules_.stages[group.stage].machines.first;
    for (std::size_t m = first; m < first + group.count; ++m) {
      const lanes& free = states[2 * m];
      lanes setup{};
      if (group.has_setups()) gather(setup, own.setups.data(), states[(2 * m) + 1] + next.family);
      lanes start = free + setup;
      raise_to(start, next.arrival);
      lanes end = start + time;
      if (group.has_breaks() && meets(end, work_.cursors[m][0])) {
        while (!ends_after(work_.cursors[m][1], free)) work_.cursors[m] += 2;
        lanes begun = free;
        work(begun, start, setup, work_.cursors[m], true);
        raise_to(start, next.arrival);
        work(start, end, time, work_.cursors[m], group.resumes);
      }
      lower_to(end, limit_);
      lanes score = free;
      if (!rules_.is_pool(group.stage)) machine_score(score, end, time + setup);
      score |= ~can;
      lower_to(score, best.score);
      lanes better = score ^ best.score;
      make_mask(better);
      lanes index;
      fill(index, m);
      best.score = score;
      take(best.machine, index, better);
      take(best.end, end, better);
    }
  }

  [[gnu::always_inline]] static bool meets(const lanes& end, const word& edge) {
    lanes over = end;
    lanes from;
    fill(from, edge);
    reduce_by(over, from);
    return any(over);
  }
  [[gnu::always_inline]] static bool ends_after(const word& edge, const lanes& time) {
    lanes ahead;
    fill(ahead, edge);
    reduce_by(ahead, time);
    return any(ahead);
  }

  [[gnu::always_inline]] static void work(lanes& start, lanes& end, const lanes& length,
                                          const word* edges, bool resumes) {
    for (end = start + length;; edges += 2) {
      lanes from;
      lanes to;
      lanes hit = end;
      fill(from, edges[0]);
      reduce_by(hit, from);
      if (!any(hit)) return;
      fill(to, edges[1]);
      pass_break(start, end, length, hit, from, to, resumes);
    }
  }

  [[gnu::always_inline]] void unpack() const {
    lanes last = in_[count_ - 1];
    for (std::size_t i = 0; tables_.in_order && i < count_; ++i) raise_to(last, in_[i]);
    store(work_.last, last >> tables_.bits);
    work_.common = common_;
    job_id* jobs = work_.jobs.data();
    ticks* ends = work_.ends.data();
    for (std::size_t i = 0; wanted_.wants_all && i < count_; ++i, jobs += width, ends += width) {
      store(jobs, in_[i] & job_mask_);
      store(ends, __builtin_convertvector(in_[i] >> tables_.bits, vec<ticks, 2 * Bytes>));
    }
  }

  list_lanes& work_;
  const stage_rules& rules_;
  const list_tables& tables_;
  const list_lanes::request& wanted_;
  std::size_t common_;  // The arrivals that all lanes share with the base,
  std::size_t count_;   // and the rows that follow.
  lanes* in_;
  word arrived_ = 0;  // When the old base's first other job came to the stage.
  lanes job_mask_{};
  lanes limit_{};
};

struct list_kernel {
  /// Wider vectors would gain little: the time goes into gathers.
  template <std::size_t Bytes>
  [[gnu::always_inline]] static bool run(list_lanes* work, const list_lanes::request* wanted) {
    return list_pass<Bytes>(*work, *wanted).run();
  }

  static std::size_t lanes_of(isa set) { return set == isa::baseline ? 4 : list_lanes::most_lanes; }
  static auto compiled_for([[maybe_unused]] isa set) {
    using variants = compiled<list_kernel, bool (*)(list_lanes*, const list_lanes::request*)>;
#if defined(__x86_64__)
    if (set != isa::baseline) return &variants::avx2;
#endif
    return &variants::baseline;
  }
};

}  // namespace flowshop::detail
