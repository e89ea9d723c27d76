#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <flowshop/model/plan.hpp>
#include <flowshop/plant/stages/stage_rules.hpp>
#include <flowshop/plant/stages/stage_tuning.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/random.hpp>

namespace flowshop::detail {

/// Anneals the makespan of a plan of a shop without breaks, at a constant time for each move.
///
/// The makespan is the longest path through the operations, and few moves change that. So this
/// minimises a soft maximum: the sum over *all* paths of exp(length / softness), their *weight*.
/// Like heads and tails, the weights of the paths up to an operation and on from it follow by one
/// pass each, with sums for maxima and products for sums. A stage's orders change neither the paths
/// up to that stage nor those after it. So a pass goes through each stage in time, tries moves of
/// the next operations of its machines, and knows their exact effect. It leaves the weights that a
/// pass in the other direction needs.
///
/// It allocates only when it is built.
template <class = void>
class path_annealer {
 public:
  /// How far the weights can reach in doubles, in units of the softness.
  static constexpr double widest_range = 1000;

  path_annealer(const stage_rules& rules, const plan& start)
      : rules_(rules),
        jobs_(static_cast<job_id>(rules.jobs)),
        stride_(jobs_ + rules.machine_count()),
        stages_(rules.stages.size()),
        own_(stages_ * stride_),
        lags_(stages_ * jobs_),
        times_(rules.groups.size() * jobs_),
        arrivals_(jobs_),
        fronts_(rules.machine_count()),
        sizes_(stages_) {
    for (side& each : sides_) {
      each.next.resize(stages_ * jobs_);
      each.first.resize(rules.machine_count());
      each.weights.resize((stages_ + 1) * jobs_);
      for (const machine_group& group : rules.groups) {
        each.setups.emplace_back((group.families + 1) * (group.families + 1));
      }
    }
    for (std::size_t m = 0; m < start.lines.size(); ++m) link(m, start.lines[m]);
  }

  /// Sets the softness and the temperature, in ticks, for plans of about that makespan.
  void prepare(ticks makespan, double softness, double temperature, random_source& random) {
    constexpr double middle = 0.54;  // The soft maximum is a little above the hard one.
    softness = std::max(softness, static_cast<double>(makespan + 1) / widest_range);
    const auto weight = [&](ticks time) { return std::exp(static_cast<double>(time) / softness); };
    const double origin = std::exp(-middle * static_cast<double>(makespan) / softness);
    const auto start = [&](ticks time) {
      return std::exp((static_cast<double>(time) - (middle * static_cast<double>(makespan))) /
                      softness);
    };
    for (job_id j = 0; j < jobs_; ++j) {
      sides_[0].weights[j] = start(rules_.releases[j]);
      sides_[1].weights[j] = origin;
      for (std::size_t k = 0; k < stages_; ++k) {
        lags_[(k * jobs_) + j] = rules_.stages[k].has_lags ? weight(rules_.stages[k].lags[j]) : 1;
      }
    }
    for (std::size_t g = 0; g < rules_.groups.size(); ++g) {
      const machine_group& group = rules_.groups[g];
      for (job_id j = 0; j < jobs_; ++j) {
        times_[(g * jobs_) + j] = group.takes(j) ? weight(group.times[j]) : 0;
      }
      for (std::size_t m = 0; m < group.count; ++m)
        fronts_[group.first + m].opening = start(group.ready);
      const std::size_t rows = group.families + 1;
      for (std::size_t i = 0; i < rows * rows; ++i) {
        const std::size_t before = i / rows;
        const std::size_t after = i % rows;
        sides_[0].setups[g][i] = sides_[1].setups[g][(after * rows) + before] =
            after == group.families ? 1 : weight(group.setup(before, after));
      }
    }
    for (double& each : thresholds_) {
      each = std::pow(1 - random.fraction(), -temperature / softness) - 1;
    }
    pass(0, nullptr);
  }

  /// A pass backwards and one forwards. Returns the makespan.
  ticks sweep(random_source& random) {
    pass(1, &random);
    return pass(0, &random);
  }

  void write(plan& into) const {
    for (std::size_t m = 0; m < into.lines.size(); ++m) {
      const job_id* next = &sides_[0].next[rules_.group_of(m).stage * jobs_];
      into.lines[m].clear();
      for (job_id j = sides_[0].first[m]; j < jobs_; j = next[j]) into.lines[m].push_back(j);
    }
  }

 private:
  // The plan in one direction. A machine's list ends with `jobs_` plus the index of a machine.
  struct side {
    plain_vector<job_id> next;     // By stage, then job.
    plain_vector<job_id> first;    // By machine.
    plain_vector<double> weights;  // By the stages passed, then job: of the paths that come so far.
    std::vector<plain_vector<double>> setups;  // By group.
  };

  // A machine in a pass.
  struct front {
    double weight;  // Of the paths up to the end of its last operation.
    const double* times;
    const double* setups;
    const machine_group* group;
    std::size_t family;
    job_id last;
    job_id next;
    ticks free;
    double opening;  // The weight of its ready time.
  };

  // A machine is to go on with up to two operations, and then with the list from `rest`.
  struct outlook {
    std::size_t count;
    job_id jobs[2];
    job_id rest;
  };

  void link(std::size_t machine, sequence_view jobs) {
    const std::size_t k = rules_.group_of(machine).stage;
    sizes_[k] += jobs.size();
    for (const std::size_t way : {0U, 1U}) {
      job_id* from = &sides_[way].first[machine];
      for (std::size_t i = 0; i < jobs.size(); ++i) {
        *from = jobs[way == 0 ? i : jobs.size() - 1 - i];
        from = &sides_[way].next[(k * jobs_) + *from];
      }
      *from = static_cast<job_id>(jobs_ + machine);
    }
  }

  ticks pass(std::size_t way, random_source* random) {
    std::copy_n(rules_.releases.data(), jobs_, arrivals_.data());
    makespan_ = 0;
    for (std::size_t i = 0; i < stages_; ++i) {
      const std::size_t k = way == 0 ? i : stages_ - 1 - i;
      in_ = &sides_[way].weights[i * jobs_];
      beyond_ = &sides_[1 - way].weights[(stages_ - 1 - i) * jobs_];
      onward_ = &own_[k * stride_];
      next_ = &sides_[way].next[k * jobs_];
      rules_.stages[k].has_setups ? pass_stage<true>(way, k, random)
                                  : pass_stage<false>(way, k, random);
      double* out = &sides_[way].weights[(i + 1) * jobs_];
      std::copy_n(onward_, jobs_, out);
      for (const job_id j : rules_.stages[k].skippers) out[j] = in_[j];
      const std::size_t gap = k - way;
      for (job_id j = 0; gap < stages_ && rules_.stages[gap].has_lags && j < jobs_; ++j) {
        out[j] *= lags_[(gap * jobs_) + j];
      }
    }
    if (way == 1) return 0;
    total_ = 0;
    for (job_id j = 0; j < jobs_; ++j) {
      total_ += sides_[0].weights[(stages_ * jobs_) + j] * sides_[1].weights[j];
    }
    return makespan_;
  }

  template <bool Setups>
  void pass_stage(std::size_t way, std::size_t k, random_source* random) {
    const index_range machines = rules_.stages[k].machines;
    front* fronts = &fronts_[machines.first];
    for (std::size_t m = machines.first; m < machines.end; ++m) open(way, m);
    std::uint64_t draws = random != nullptr ? random->bits() : 0;
    draw_ = static_cast<std::size_t>(draws >> 32U);
    const std::size_t others = machines.size() - 1;
    const std::size_t partners = std::min(others, path_tuning::other_machines);
    for (std::size_t left = sizes_[k]; left > 0; --left) {
      std::size_t a = earliest(fronts, machines.size());
      if (random != nullptr) {
        try_swap<Setups>(fronts[a]);
        std::size_t b = a + (others > partners ? (draws += 7) % (others - partners + 1) : 0);
        for (std::size_t i = 0; i < partners && fronts[a].next < jobs_; ++i) {
          ++b;
          try_pair<Setups>(fronts[a], fronts[b > others ? b - others - 1 : b]);
        }
        if (fronts[a].next >= jobs_) a = earliest(fronts, machines.size());
      }
      settle<Setups>(way, machines.first + a);
    }
    for (std::size_t m = machines.first; m < machines.end; ++m) {
      const job_id last = sides_[1 - way].first[m] = fronts_[m].last;
      (last < jobs_ ? next_[last] : sides_[way].first[m]) = static_cast<job_id>(jobs_ + m);
    }
  }

  void open(std::size_t way, std::size_t machine) {
    const machine_group& group = rules_.group_of(machine);
    const auto g = static_cast<std::size_t>(&group - rules_.groups.data());
    front& own = fronts_[machine];
    own = {.weight = way == 0 ? own.opening : 0,
           .times = &times_[g * jobs_],
           .setups = sides_[way].setups[g].data(),
           .group = &group,
           .family = group.families,
           .last = static_cast<job_id>(jobs_ + machine),
           .next = sides_[way].first[machine],
           .free = group.ready,
           .opening = own.opening};
    onward_[jobs_ + machine] = way == 0 ? 0 : own.opening;
  }

  // Of those that have an operation left.
  [[nodiscard]] std::size_t earliest(const front* fronts, std::size_t count) const {
    std::size_t best = 0;
    for (std::size_t m = 1; m < count; ++m) {
      const bool sooner = fronts[best].next >= jobs_ || fronts[m].weight < fronts[best].weight;
      best = sooner && fronts[m].next < jobs_ ? m : best;
    }
    return best;
  }

  // Moves a front past its next operation, whose weight onward is then that of the paths up to it.
  template <bool Setups>
  void settle(std::size_t way, std::size_t machine) {
    front& on = fronts_[machine];
    const job_id j = on.next;
    const std::size_t k = on.group->stage;
    onward_[j] = on.weight = (set_up<Setups>(on, on.weight, on.family, j) + in_[j]) * on.times[j];
    if (way == 0) {
      const ticks setup = Setups ? on.group->setup(on.family, rules_.families[j]) : 0;
      on.free = std::max(on.free + setup, arrivals_[j]) + on.group->times[j];
      arrivals_[j] = on.free + rules_.stages[k].lags[j];
      makespan_ = std::max(makespan_, on.free);
    }
    (on.last < jobs_ ? next_[on.last] : sides_[way].first[machine]) = j;
    sides_[1 - way].next[(k * jobs_) + j] = std::exchange(on.last, j);
    on.family = family_of<Setups>(on, j);
    on.next = next_[j];
  }

  template <bool Setups>
  [[nodiscard]] std::size_t family_of(const front& on, job_id j) const {
    if constexpr (!Setups) return 0;
    return j < jobs_ && on.group->has_setups() ? rules_.families[j] : on.group->families;
  }

  template <bool Setups>
  [[nodiscard]] double set_up(const front& on, double weight, std::size_t before, job_id j) const {
    if constexpr (!Setups) return weight;
    return weight * on.setups[(before * (on.group->families + 1)) + family_of<Setups>(on, j)];
  }

  // The weight of the paths that touch those operations, or pass from the front to the rest.
  template <bool Setups>
  [[nodiscard, gnu::always_inline]] double paths(const front& on, const outlook& ahead) const {
    double weight = on.weight;
    double sum = 0;
    std::size_t family = on.family;
#pragma GCC unroll 2
    for (std::size_t i = 0; i < ahead.count; ++i) {
      const job_id j = ahead.jobs[i];
      weight = (set_up<Setups>(on, weight, family, j) + in_[j]) * on.times[j];
      sum = i == 0 ? weight * beyond_[j] : sum + (weight * beyond_[j]);
      family = family_of<Setups>(on, j);
    }
    const double passing = set_up<Setups>(on, weight, family, ahead.rest) * onward_[ahead.rest];
    return ahead.count == 0 ? passing : sum + passing;
  }

  template <bool Setups>
  void adopt(front& on, const outlook& ahead) {
    on.next = ahead.rest;
    for (std::size_t i = ahead.count; i-- > 0;) {
      const job_id j = ahead.jobs[i];
      const double rest = set_up<Setups>(on, onward_[on.next], family_of<Setups>(on, j), on.next);
      onward_[j] = (rest + beyond_[j]) * on.times[j];
      next_[j] = std::exchange(on.next, j);
    }
  }

  bool accepts(double before, double after) {
    if (!(after - before < total_ * thresholds_[++draw_ % thresholds_.size()])) return false;
    total_ = std::max(total_ + after - before, after);
    return true;
  }

  template <bool Setups>
  [[gnu::always_inline]] void try_swap(front& on) {
    const job_id x = on.next;
    const job_id y = next_[x];
    if (y >= jobs_) return;
    const outlook swapped{2, {y, x}, next_[y]};
    if (accepts(paths<Setups>(on, {2, {x, y}, next_[y]}), paths<Setups>(on, swapped))) {
      adopt<Setups>(on, swapped);
    }
  }

  // Tries the best way to deal out the next operations x and y of two machines, and what follows.
  template <bool Setups>
  [[gnu::always_inline]] void try_pair(front& a, front& b) {
    const job_id x = a.next;
    const job_id y = b.next;
    const job_id after_x = next_[x];
    const bool gives = b.times[x] > 0;
    if (y >= jobs_) {
      const outlook pair[] = {{0, {}, after_x}, {1, {x}, y}};
      if (!gives || !accepts(paths<Setups>(a, {1, {x}, after_x}) + paths<Setups>(b, {0, {}, y}),
                             paths<Setups>(a, pair[0]) + paths<Setups>(b, pair[1]))) {
        return;
      }
      adopt<Setups>(a, pair[0]);
      return adopt<Setups>(b, pair[1]);
    }
    const job_id after_y = next_[y];
    const bool takes = a.times[y] > 0;
    const bool equal = a.group == b.group;
    const auto deal = [&](std::size_t way)
                          __attribute__((always_inline)) -> std::array<outlook, 2> {
      switch (way) {
        case 0:
          return {{{1, {x}, after_x}, {1, {y}, after_y}}};
        case 1:
          return {{{1, {y}, after_x}, {1, {x}, after_y}}};
        case 2:
          return {{{0, {}, after_x}, {2, {x, y}, after_y}}};
        case 3:
          return {{{0, {}, after_x}, {2, {y, x}, after_y}}};
        case 4:
          return {{{2, {x, y}, after_x}, {0, {}, after_y}}};
        case 5:
          return {{{2, {y, x}, after_x}, {0, {}, after_y}}};
        case 6:
          return {{{1, {y}, after_y}, {1, {x}, after_x}}};
        case 7:
          return {{{1, {x}, after_y}, {1, {y}, after_x}}};
        default:
          return {{{0, {}, after_y}, {2, {y, x}, after_x}}};
      }
    };
    constexpr std::size_t ways = 9;
    const bool allowed[ways] = {true,  gives && takes, gives, gives, takes,
                                takes, equal,          equal, equal};
    const double before = paths<Setups>(a, deal(0)[0]) + paths<Setups>(b, deal(0)[1]);
    double least = std::numeric_limits<double>::max();
    std::size_t best = 0;
#pragma GCC unroll 8
    for (std::size_t way = 1; way < ways; ++way) {
      if (!allowed[way]) continue;
      const double weight = paths<Setups>(a, deal(way)[0]) + paths<Setups>(b, deal(way)[1]);
      best = weight < least ? way : best;
      least = std::min(least, weight);
    }
    if (best == 0 || !accepts(before, least)) return;
    const std::array<outlook, 2> chosen = deal(best);
    adopt<Setups>(a, chosen[0]);
    adopt<Setups>(b, chosen[1]);
  }

  const stage_rules& rules_;
  job_id jobs_;
  std::size_t stride_;
  std::size_t stages_;
  side sides_[2];
  plain_vector<double> own_;  // By stage, then job or machine: the weights that the last pass left.
  plain_vector<double> lags_;
  plain_vector<double> times_;  // By group, then job; 0 if it cannot run there.
  plain_vector<ticks> arrivals_;
  plain_vector<front> fronts_;
  plain_vector<std::size_t> sizes_;        // By stage, its operations.
  std::array<double, 1024> thresholds_{};  // Random relative gains in weight that are accepted.
  std::size_t draw_ = 0;
  double total_ = 0;
  ticks makespan_ = 0;
  // Of the stage that a pass is at, by job: the weights of the paths that come to its operation,
  // that go on from there to later stages, and that go on from its start; and the next job.
  const double* in_ = nullptr;
  const double* beyond_ = nullptr;
  double* onward_ = nullptr;
  job_id* next_ = nullptr;
};

}  // namespace flowshop::detail
