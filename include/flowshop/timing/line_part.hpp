#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/model/instance.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

// A line for some of another's jobs. The user's timing model is gone by then, so the rules are read
// from the other line's tables.

namespace flowshop::detail {

/// The chosen jobs, without the data that a line's tables hold. A job that is left out still keeps
/// the jobs before it ahead of those after it.
[[gnu::cold]] inline instance instance_of_jobs(const line& rules, sequence_view chosen) {
  const instance& whole = rules.shop();
  sequence_guard(whole).check(chosen);
  const std::size_t linked = whole.has_precedence() ? whole.job_count() : 0;
  const std::vector<job_id> places = places_of(linked > 0 ? chosen : sequence_view(), linked);
  std::vector<job_id> seen_by(linked);
  std::vector<job_id> open;
  std::vector<job> jobs(chosen.size());
  for (job_id i = 0; i < chosen.size(); ++i) {
    job& own = jobs[i] = whole.jobs()[chosen[i]];
    own.min_lags.clear();
    own.max_lags.clear();
    own.after.clear();
    for (open.push_back(chosen[i]); !open.empty();) {
      const job_id next = open.back();
      open.pop_back();
      for (const job_id before : whole.predecessors(next)) {
        if (std::exchange(seen_by[before], i + 1) == i + 1) continue;
        if (places[before] < chosen.size()) {
          own.after.push_back(whole.jobs()[before].name);
        } else {
          open.push_back(before);
        }
      }
    }
  }
  std::vector<machine> machines(whole.machine_count());
  for (machine_id k = 0; k < machines.size(); ++k) {
    const machine& own = whole.machines()[k];
    machines[k] = {.name = own.name,
                   .ready = own.ready,
                   .resumes = own.resumes,
                   .no_idle = rules.never_idles(k)};
  }
  return instance(std::move(jobs), std::move(machines),
                  {whole.families().begin(), whole.families().end()});
}

/// A stepwise model's states, under other numbers for its jobs.
template <class = void>
class renumbered_stepper final : public stepper {
 public:
  renumbered_stepper(std::unique_ptr<stepper> whole, sequence_view ids)
      : whole_(std::move(whole)), ids_(ids.begin(), ids.end()) {}

  [[nodiscard]] std::unique_ptr<stepper> with_slots(std::size_t slots) const override {
    return std::unique_ptr<stepper>(new renumbered_stepper(whole_->with_slots(slots), ids_));
  }
  void run(std::size_t from, std::size_t to, sequence_view jobs, ticks* completions) override {
    if (jobs.empty()) whole_->run(from, to, jobs, completions);
    for (const job_id job : jobs) {
      *completions++ = whole_->step(std::exchange(from, to), to, ids_[job]);
    }
  }
  [[nodiscard]] std::span<const operation> operations() const override {
    return whole_->operations();
  }
  [[nodiscard]] std::span<const ticks> free_times(std::size_t slot) override {
    return whole_->free_times(slot);
  }

 private:
  std::unique_ptr<stepper> whole_;
  std::vector<job_id> ids_;
};

/// What to build that line from. The whole line and the jobs must outlive it.
template <class Lazy = void>
class line_part {
 public:
  line_part(const line& whole, sequence_view jobs)
      : shop(instance_of_jobs(whole, jobs)),
        source(line_source::ignoring_rules(shop)),
        whole_(whole),
        real_(real_rules_of(whole)),
        ids_(jobs) {
    using enum capability;
    source.timing = this;
    source.waits = whole.waits();
    line_access<>::lend_builders(whole, source);
    if (is_stepwise(whole)) {
      source.steps =
          std::make_shared<const renumbered_stepper<Lazy>>(line_access<>::states(whole, 1), jobs);
      source.declared = without(whole.holds(), stable_prefixes | free_order);
    }
    source.pause = [](const void* self, const instance&, job_id j, machine_id k) {
      return of(self).pause(j, k + 1);
    };
    source.setup = [](const void* self, const instance&, job_id j, machine_id k) {
      return of(self).own_setup(j, k);
    };
    if (real_ != nullptr) add_real_rules();
  }
  line_part(const line_part&) = delete;
  line_part& operator=(const line_part&) = delete;
  ~line_part() = default;

  instance shop;
  line_source source;

 private:
  static const line_part& of(const void* self) { return *static_cast<const line_part*>(self); }

  [[nodiscard]] ticks cell(job_id j, machine_id k, std::size_t which) const {
    return real_->cell(ids_[j], k, which);
  }
  [[nodiscard]] ticks pause(job_id j, machine_id k) const {
    if (real_ == nullptr) return whole_.pause_before(ids_[j], k);
    return cell(j, k, whole_.waits() == waiting::never ? field::least : field::transit);
  }
  [[nodiscard]] ticks own_setup(job_id j, machine_id k) const {
    return real_ == nullptr ? whole_.setup(ids_[j], k) : cell(j, k, field::own_setup);
  }

  void add_real_rules() {
    source.lags.ask = [](const void* self, const instance&, job_id j, machine_id k) {
      lag_limits limits{.least = of(self).cell(j, k + 1, field::least)};
      const ticks most = of(self).cell(j, k + 1, field::most);
      if (most != real_rules::no_limit) limits.most = most;
      return limits;
    };
    source.buffers.ask = [](const void* self, const instance&, machine_id k) {
      return std::optional<std::size_t>(of(self).real_->stations[k].places);
    };
    source.breaks.ask = [](const void* self, const instance&, machine_id k) {
      return of(self).real_->breaks[k];
    };
    const auto is_needed = [](ticks time) { return time > 0; };
    if (std::none_of(real_->changeovers.begin(), real_->changeovers.end(), is_needed)) return;
    families_.resize(std::max(shop.families().size(), ids_.size()));
    for (job_id j = 0; j < ids_.size(); ++j) families_[shop.family(j)] = real_->family[ids_[j]];
    source.changeovers.ask = [](const void* self, const instance&,
                                std::optional<std::size_t> before, std::size_t after,
                                machine_id k) {
      const line_part& part = of(self);
      const std::size_t from = before ? part.families_[*before] : part.real_->nobody();
      return part.real_->changeovers[part.real_->row(from, part.families_[after]) + k];
    };
  }

  const line& whole_;
  const real_rules* real_;
  sequence_view ids_;
  plain_vector<std::size_t> families_;  // The whole line's, by `instance::family` here.
};

}  // namespace flowshop::detail
