#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <flowshop/model/plan.hpp>
#include <flowshop/plant/line_sets.hpp>
#include <flowshop/plant/plan_bound.hpp>
#include <flowshop/search/portfolio/method.hpp>

namespace flowshop::detail {

/// The exact method for small plants. It finds the best sequence of each set of jobs once for each
/// kind of line, and then deals the jobs out by dynamic programming over sets, a line at a time.
/// The jobs that are left over are rejected. O(lines x 3^jobs) for the second part.
template <class Cost>
class plan_programme {
 public:
  static constexpr const char* name = "set_programme";

  static bool applies(const plan_model<Cost>& model) {
    constexpr std::size_t most_sets = std::size_t{1} << 21;
    const std::size_t jobs = model.shop().job_count();
    return jobs <= line_sets<Cost>::most_jobs && (lines_to_use(model).size() << jobs) <= most_sets;
  }

  plan_programme(const plan_model<Cost>& model, std::size_t dominance_bytes)
      : model_(model),
        floors_(model),
        all_((job_bits{1} << model.shop().job_count()) - 1),
        used_(lines_to_use(model)),
        dominance_bytes_(dominance_bytes),
        sets_(model.lines.size()) {
    dealt_.emplace_back(model.shop().job_count(), floors_.rises).offer(0, {}, {});
  }

  [[nodiscard]] bool is_done() const { return dealt_.size() > used_.size() && set_ == 0; }

  [[nodiscard]] method_outlook outlook() const {
    constexpr std::size_t few_jobs = 14;
    return model_.fees.size() <= few_jobs ? method_outlook::good : method_outlook::fair;
  }

  /// A small piece of work; returns about how many prefixes would take as long. `upper` is the cost
  /// to beat, and never rises from call to call.
  std::size_t step(Cost upper) {
    if (set_ == 0) {
      const std::size_t line = used_[dealt_.size() - 1];
      std::unique_ptr<line_sets<Cost>>& sets = sets_[model_.lines[line].kind];
      if (sets == nullptr)
        sets = std::make_unique<line_sets<Cost>>(floors_, line, dominance_bytes_);
      if (!sets->is_done()) {
        sets->step(upper);
        return 1;
      }
      sets->forget_prefixes();
      dealt_.emplace_back(model_.shop().job_count(), floors_.rises);
    }
    constexpr std::size_t subsets_per_prefix = 32;
    const std::size_t subsets = std::size_t{1} << std::popcount(set_);
    deal(set_, upper);
    set_ = (set_ + 1) & all_;
    return 1 + (subsets / subsets_per_prefix);
  }

  /// Once it is done: an optimal plan, unless none costs less than the last `upper`.
  [[nodiscard]] std::optional<plan> take_best() const {
    if (!is_done()) return std::nullopt;
    Cost least = infinite_cost<Cost>;
    std::optional<plan> found;
    for (job_bits set = 0; set <= all_; ++set) {
      Cost paid = 0;
      for (job_id j = 0; j < model_.fees.size() && paid != infinite_cost<Cost>; ++j) {
        if (((set >> j) & 1U) == 0)
          paid = model_.rules.may_reject(j) ? paid + model_.fees[j] : model_.fees[j];
      }
      for (std::uint32_t i = 0; i < dealt_.back()[set].size(); ++i) {
        const Cost cost = model_.total(dealt_.back()[set][i].outcome, paid, set == 0);
        if (cost >= least) continue;
        least = cost;
        found = trace(set, i);
      }
    }
    return found;
  }

 private:
  // Which jobs the last line has, its way to run them, and that of the lines before for the rest.
  struct deal_way {
    job_bits own = 0;
    std::uint32_t own_way = 0;
    std::uint32_t rest_way = 0;
  };

  // No plan uses more equal lines than there are jobs.
  static plain_vector<std::size_t> lines_to_use(const plan_model<Cost>& model) {
    plain_vector<std::size_t> used;
    plain_vector<std::size_t> counts(model.lines.size());
    for (std::size_t l = 0; l < model.lines.size(); ++l) {
      if (counts[model.lines[l].kind]++ < model.shop().job_count()) used.push_back(l);
    }
    return used;
  }

  [[nodiscard]] const line_sets<Cost>& sets_of(std::size_t index) const {
    return *sets_[model_.lines[used_[index]].kind];
  }

  void deal(job_bits set, Cost upper) {
    const std::size_t index = dealt_.size() - 2;
    const line_sets<Cost>& sets = sets_of(index);
    const auto& before = dealt_[index];
    // While all lines so far are equal, the last may as well be the one with the lowest job.
    const auto is_equal = [&](std::size_t l) { return model_.lines[l].kind == 0; };
    const bool equal = std::all_of(used_.begin(), used_.begin() + index + 1, is_equal);
    const job_bits fixed = equal ? set & -set : 0;
    for (job_bits free = set ^ fixed, part = free;; part = (part - 1) & free) {
      const job_bits own = part | fixed;
      const auto& ways = sets.ways()[own];
      for (std::uint32_t i = 0; i < ways.size(); ++i) {
        for (std::uint32_t r = 0; r < before[set ^ own].size(); ++r) {
          const auto outcome = model_.joined(ways[i].outcome, before[set ^ own][r].outcome);
          if (outcome.own < upper) dealt_.back().offer(set, outcome, {own, i, r});
        }
      }
      if (part == 0) return;
    }
  }

  [[nodiscard]] plan trace(job_bits set, std::uint32_t way) const {
    plan found{.lines = std::vector<std::vector<job_id>>(model_.lines.size())};
    for (job_id j = 0; j < model_.fees.size(); ++j) {
      if (((set >> j) & 1U) == 0) found.rejected.push_back(j);
    }
    for (std::size_t index = used_.size(); index-- > 0;) {
      const deal_way last = dealt_[index + 1][set][way].way;
      std::uint64_t packed = sets_of(index).ways()[last.own][last.own_way].way;
      std::vector<job_id>& jobs = found.lines[used_[index]];
      jobs.resize(static_cast<std::size_t>(std::popcount(last.own)));
      for (std::size_t i = jobs.size(); i-- > 0; packed >>= line_sets<Cost>::bits_per_job) {
        jobs[i] = static_cast<job_id>(packed % line_sets<Cost>::most_jobs);
      }
      set ^= last.own;
      way = last.rest_way;
    }
    return found;
  }

  const plan_model<Cost>& model_;
  plan_floors<Cost> floors_;
  job_bits all_;
  plain_vector<std::size_t> used_;
  std::size_t dominance_bytes_;
  std::vector<std::unique_ptr<line_sets<Cost>>> sets_;  // By kind.
  std::vector<ways_by_set<Cost, deal_way>> dealt_;      // Over the first 0, 1, 2, ... lines.
  job_bits set_ = 0;                                    // The next to be dealt over those.
};

}  // namespace flowshop::detail
