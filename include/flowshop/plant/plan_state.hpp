#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/plan.hpp>
#include <flowshop/plant/plan_model.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Room for every job in every list, so that no change and no assignment allocates.
inline void reserve_plan(plan& empty, std::size_t lines, std::size_t jobs) {
  empty.lines.resize(lines);
  for (std::vector<job_id>& own : empty.lines) own.reserve(jobs);
  empty.rejected.reserve(jobs);
}

/// An insertion into one line, and what that line then comes to.
template <class Cost>
struct line_insertion {
  std::size_t position = 0;
  line_outcome<Cost> outcome;
};

/// A plan that is being changed, with an evaluator for each line, which so keeps that line's heads
/// and tails. A line is costed again only when that is asked for. Nothing here checks its
/// arguments, or allocates after construction.
template <class Cost>
class plan_state {
 public:
  /// In place of a line.
  static constexpr std::uint32_t rejected = limits::lines;
  static constexpr std::uint32_t nowhere = rejected + 1;

  explicit plan_state(std::shared_ptr<const plan_model<Cost>> given)
      : shared_(std::move(given)),
        model_(*shared_),
        shop_(model_.shop()),
        places_(shop_.job_count(), nowhere) {
    reserve_plan(plan_, model_.lines.size(), shop_.job_count());
    lines_.reserve(model_.lines.size());
    for (const auto& each : model_.lines) {
      line_state& added = lines_.emplace_back();
      if (each.own != nullptr) added.own = evaluator_of(each.own);
      if (each.span != nullptr) added.span = evaluator_of(each.span);
    }
  }

  [[nodiscard]] const std::shared_ptr<const plan_model<Cost>>& shared() const { return shared_; }
  [[nodiscard]] const plan_model<Cost>& model() const { return model_; }
  [[nodiscard]] std::size_t line_count() const { return lines_.size(); }
  [[nodiscard]] const plan& current() const { return plan_; }
  /// The jobs of a line, or the `rejected` ones.
  [[nodiscard]] const std::vector<job_id>& jobs(std::size_t place) const {
    return place == rejected ? plan_.rejected : plan_.lines[place];
  }
  /// The job's line, or `rejected` or `nowhere`.
  [[nodiscard]] std::size_t place_of(job_id job) const { return places_[job]; }
  [[nodiscard]] std::size_t position_of(job_id job) const {
    const std::vector<job_id>& own = jobs(places_[job]);
    return static_cast<std::size_t>(std::find(own.begin(), own.end(), job) - own.begin());
  }

  void load(const plan& given) {
    for (std::size_t l = 0; l < lines_.size(); ++l) {
      if (given.lines[l] != plan_.lines[l]) assign(l, given.lines[l]);
    }
    if (given.rejected != plan_.rejected) assign(rejected, given.rejected);
  }

  /// Gives a list other jobs. One that it loses is `nowhere`, unless another list has taken it.
  void assign(std::size_t place, sequence_view given) {
    for (const job_id job : jobs(place)) {
      if (places_[job] == place) move(job, nowhere);
    }
    list(place).assign(given.begin(), given.end());
    for (const job_id job : given) move(job, place);
  }

  void insert(sequence_view block, std::size_t place, std::size_t position) {
    std::vector<job_id>& own = list(place);
    own.insert(own.begin() + static_cast<std::ptrdiff_t>(position), block.begin(), block.end());
    for (const job_id job : block) move(job, place);
  }

  void erase(std::size_t place, std::size_t position, std::size_t length = 1) {
    std::vector<job_id>& own = list(place);
    for (const job_id job : sequence_view(own).subspan(position, length)) move(job, nowhere);
    const auto first = own.begin() + static_cast<std::ptrdiff_t>(position);
    own.erase(first, first + static_cast<std::ptrdiff_t>(length));
  }

  void exchange(job_id a, job_id b) {
    const std::size_t place_a = places_[a];
    const std::size_t place_b = places_[b];
    std::swap(list(place_a)[position_of(a)], list(place_b)[position_of(b)]);
    move(a, place_b);
    move(b, place_a);
  }

  /// The lines are not the same.
  void exchange_tails(std::size_t line_a, std::size_t from_a, std::size_t line_b,
                      std::size_t from_b) {
    const std::size_t length = jobs(line_a).size() - from_a;
    const std::size_t other = jobs(line_b).size() - from_b;
    insert(sequence_view(jobs(line_a)).last(length), line_b, from_b + other);
    list(line_a).resize(from_a);
    insert(sequence_view(jobs(line_b)).subspan(from_b, other), line_a, from_a);
    const auto first = list(line_b).begin() + static_cast<std::ptrdiff_t>(from_b);
    list(line_b).erase(first, first + static_cast<std::ptrdiff_t>(other));
  }

  /// Spares costing a line whose outcome is known, from a scan or from before.
  void remember(std::size_t line, const line_outcome<Cost>& known) {
    lines_[line].outcome = known;
    lines_[line].stale = model_.rules.restricts();
  }

  const line_outcome<Cost>& outcome(std::size_t line) {
    if (lines_[line].stale) refresh(line);
    return lines_[line].outcome;
  }

  /// Of all lines but one, which may be `nowhere`.
  line_outcome<Cost> others(std::size_t line) {
    line_outcome<Cost> all;
    for (std::size_t l = 0; l < lines_.size(); ++l) {
      if (l != line) all = model_.joined(all, outcome(l));
    }
    return all;
  }

  /// For the rejected jobs.
  Cost paid() {
    if (paid_) return *paid_;
    Cost sum = 0;
    for (const job_id job : plan_.rejected) {
      if (!model_.rules.may_reject(job)) return infinite_cost<Cost>;
      sum += model_.fees[job];
    }
    return *(paid_ = sum);
  }

  Cost total() {
    const auto is_empty = [](const std::vector<job_id>& own) { return own.empty(); };
    return model_.total(others(nowhere), paid(),
                        std::all_of(plan_.lines.begin(), plan_.lines.end(), is_empty));
  }

  /// They hold until the line is next costed.
  std::span<const ticks> completions(std::size_t line) {
    return timer(line).completions(jobs(line));
  }
  /// The line's `own` evaluator or, if it has none, that of its last completion.
  any_evaluator<Cost>& timer(std::size_t line) {
    return lines_[line].own ? *lines_[line].own : *lines_[line].span;
  }

  /// Whether the job may be on that line, as the other jobs stand.
  [[nodiscard]] bool may_join(job_id job, std::size_t line) const {
    if (!model_.rules.may_run(job, line)) return false;
    const auto fits = [&](job_id other) {
      return places_[other] == line || places_[other] == nowhere;
    };
    const auto follows = [&](job_id other) { return fits(other) || places_[other] == rejected; };
    return std::ranges::all_of(shop_.predecessors(job), fits) &&
           std::ranges::all_of(shop_.successors(job), follows);
  }

  [[nodiscard]] bool may_reject(job_id job) const {
    const auto is_off = [&](job_id other) { return places_[other] >= rejected; };
    return model_.rules.may_reject(job) && std::ranges::all_of(shop_.successors(job), is_off);
  }

  /// The best insertion of jobs that are `nowhere`, at which the line's `own` cost passes the
  /// filter. With spans it is the one at which the whole plan costs least, and then the line ends
  /// soonest.
  std::optional<line_insertion<Cost>> scan(std::size_t line, sequence_view block,
                                           const move_filter<Cost>& filter) {
    for (std::size_t i = 0; model_.rules.restricts() && i < block.size(); ++i) {
      if (!may_join(block[i], line)) return std::nullopt;
    }
    if (model_.has_spans) return scan_both(line, block, filter);
    const auto found = lines_[line].own->best_insertion(jobs(line), block, filter);
    if (!found) return std::nullopt;
    return line_insertion<Cost>{found->position, {found->cost}};
  }

 private:
  struct line_state {
    std::optional<any_evaluator<Cost>> own;
    std::optional<any_evaluator<Cost>> span;
    line_outcome<Cost> outcome;
    bool stale = false;
  };

  // To be changed.
  std::vector<job_id>& list(std::size_t place) {
    if (place == rejected) {
      paid_.reset();
      return plan_.rejected;
    }
    lines_[place].stale = true;
    return plan_.lines[place];
  }

  void move(job_id job, std::size_t place) {
    places_[job] = static_cast<std::uint32_t>(place);
    for (const job_id after : shop_.successors(job)) {
      if (places_[after] < rejected) lines_[places_[after]].stale = true;
    }
  }

  [[nodiscard]] bool keeps_rules(std::size_t line) const {
    for (const job_id job : jobs(line)) {
      if (!model_.rules.may_run(job, line)) return false;
      for (const job_id before : shop_.predecessors(job)) {
        if (places_[before] != line && places_[before] != nowhere) return false;
      }
    }
    return true;
  }

  [[gnu::noinline]] void refresh(std::size_t line) {
    line_state& own = lines_[line];
    const Cost last = own.span ? own.span->cost(jobs(line)) : 0;
    own.outcome = {infinite_cost<Cost>};
    if (last != infinite_cost<Cost> && (!model_.rules.restricts() || keeps_rules(line))) {
      own.outcome = {own.own ? own.own->cost(jobs(line)) : 0, static_cast<ticks>(last)};
    }
    own.stale = false;
  }

  std::optional<line_insertion<Cost>> scan_both(std::size_t line, sequence_view block,
                                                move_filter<Cost> filter) {
    const line_outcome<Cost> rest = others(line);
    line_state& own = lines_[line];
    const Cost* costs = own.own ? insertions_within(*own.own, jobs(line), block, filter) : nullptr;
    const Cost below = std::exchange(filter.below, infinite_cost<Cost>);
    const Cost* lasts = insertions_within(*own.span, jobs(line), block, filter);
    std::optional<line_insertion<Cost>> best;
    std::pair least{infinite_cost<Cost>, ticks{0}};
    for (std::size_t at = filter.first; at <= std::min(filter.last, jobs(line).size()); ++at) {
      const Cost cost = costs == nullptr ? 0 : costs[at];
      if (cost >= below || lasts[at] == infinite_cost<Cost>) continue;
      const line_outcome<Cost> there{cost, static_cast<ticks>(lasts[at])};
      const std::pair rank{model_.total(model_.joined(rest, there), 0), there.last};
      if (rank >= least) continue;
      least = rank;
      best = {at, there};
    }
    return best;
  }

  std::shared_ptr<const plan_model<Cost>> shared_;
  const plan_model<Cost>& model_;
  instance shop_;
  plan plan_;
  plain_vector<std::uint32_t> places_;  // By job.
  std::vector<line_state> lines_;
  std::optional<Cost> paid_;
};

}  // namespace flowshop::detail
