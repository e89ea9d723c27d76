#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/job.hpp>
#include <flowshop/model/limits.hpp>
#include <flowshop/model/line_data.hpp>
#include <flowshop/model/name_index.hpp>
#include <flowshop/model/precedence.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {

namespace detail {

/// Numbers the names that are empty, and refuses one that stands twice.
[[gnu::noinline]] inline void settle_names(std::size_t count,
                                           callback<std::string&(std::size_t)> name_of,
                                           const char* kind) {
  for (std::size_t i = 0; i < count; ++i) {
    if (name_of(i).empty()) name_of(i) = message({i + 1});
  }
  const auto given = [&](std::size_t i) -> const std::string& { return name_of(i); };
  name_index(count, given).require_unique(kind);
}

}  // namespace detail

/// Validated jobs and machines. It never changes, and a copy shares the data: O(1).
class instance {
 public:
  /// Throws `invalid_input` or `limit_exceeded`. `machines` is empty or has one entry per time.
  /// `families` names the rows of the machines' set-ups.
  explicit instance(std::vector<flowshop::job> jobs, std::vector<flowshop::machine> machines = {},
                    std::vector<std::string> families = {})
      : data_(validate({.jobs = std::move(jobs), .families = std::move(families)},
                       std::move(machines))) {}

  /// The same. Without it, GCC could also read a short list of jobs as an instance to be copied.
  // NOLINTNEXTLINE(google-explicit-constructor)
  explicit instance(std::initializer_list<flowshop::job> jobs,
                    std::vector<flowshop::machine> machines = {},
                    std::vector<std::string> families = {})
      : instance(std::vector<flowshop::job>(jobs), std::move(machines), std::move(families)) {}

  // Copied even when moved, so that no instance is ever empty.
  instance(const instance&) = default;
  instance& operator=(const instance&) = default;
  ~instance() = default;

  [[nodiscard]] std::size_t job_count() const { return data_->jobs.size(); }
  [[nodiscard]] std::size_t machine_count() const { return data_->machines.size(); }
  /// Fewer than that where machines share a `stage`.
  [[nodiscard]] std::size_t stage_count() const { return data_->stages.size(); }
  /// That of its machines or, if they give none, the name of its one machine.
  [[nodiscard]] const std::string& stage_name(std::size_t k) const {
    return detail::stage_name(data_->machines[data_->stages[k]]);
  }
  /// The jobs by `job_id`, with their names filled in.
  [[nodiscard]] std::span<const flowshop::job> jobs() const { return data_->jobs; }
  [[nodiscard]] std::span<const flowshop::machine> machines() const { return data_->machines; }
  [[nodiscard]] std::span<const std::string> families() const { return data_->families; }
  /// The job's row in the set-ups: the index of its family or, without families, its own.
  [[nodiscard]] std::size_t family(job_id j) const {
    return data_->line.family.empty() ? j : data_->line.family[j];
  }
  /// The jobs that `j` names in `after`.
  [[nodiscard]] sequence_view predecessors(job_id j) const { return data_->arcs.into.of(j); }
  /// The jobs that name `j` there.
  [[nodiscard]] sequence_view successors(job_id j) const { return data_->arcs.out_of.of(j); }

  [[nodiscard]] ticks time(job_id j, machine_id k) const { return data_->jobs[j].times[k]; }
  [[nodiscard]] ticks due(job_id j) const { return data_->jobs[j].due.value_or(0); }
  [[nodiscard]] ticks release(job_id j) const { return data_->jobs[j].release; }
  /// The lag after the job's operation on machine `k`; 0 where there is none.
  [[nodiscard]] ticks lag(job_id j, machine_id k) const {
    const std::vector<ticks>& lags = data_->jobs[j].lags;
    return k < lags.size() ? lags[k] : 0;
  }

  /// Whether a stage has several machines, or a job `cannot_run` on one. It then needs a `plant`.
  [[nodiscard]] bool has_stages() const { return data_->has_stages; }
  /// Whether any job has a due date.
  [[nodiscard]] bool has_due_dates() const { return data_->has_due_dates; }
  /// Whether any lag is above 0.
  [[nodiscard]] bool has_lags() const { return data_->has_lags; }
  /// Whether any release date is above 0.
  [[nodiscard]] bool has_releases() const { return data_->has_releases; }
  /// Whether any set-up is above 0.
  [[nodiscard]] bool has_setups() const { return data_->line.setups; }
  /// Whether any minimum lag is above 0, or any job has a maximum lag.
  [[nodiscard]] bool has_lag_limits() const { return data_->line.lag_limits; }
  /// Whether any buffer is limited.
  [[nodiscard]] bool has_buffers() const { return data_->line.buffers; }
  [[nodiscard]] bool has_breaks() const { return data_->line.breaks; }
  /// Whether any machine is marked `no_idle`.
  [[nodiscard]] bool has_no_idle() const { return data_->line.no_idle; }
  [[nodiscard]] bool has_deadlines() const { return data_->has_deadlines; }
  [[nodiscard]] bool has_precedence() const { return !data_->arcs.into.empty(); }

  /// The same with other due dates or weights. It copies the jobs, and shares the machines.
  [[nodiscard]] instance changed(const std::vector<job_change>& changes) const {
    instance result = *this;
    if (changes.empty()) return result;
    const auto shop = std::make_shared<data>(*data_);
    for (const job_change& change : changes) {
      if (change.job >= job_count()) {
        detail::fail<invalid_input>(
            {"a change is for job id ", change.job, ", but ids run from 0 to ", job_count() - 1});
      }
      flowshop::job& job = shop->jobs[change.job];
      if (change.due) job.due = change.due;
      job.tardiness_weight = change.tardiness_weight.value_or(job.tardiness_weight);
      job.earliness_weight = change.earliness_weight.value_or(job.earliness_weight);
      ticks total = 0;
      validate(job, *shop, total);
    }
    result.data_ = shop;
    return result;
  }

  friend bool operator==(const instance& a, const instance& b) {
    return a.data_->jobs == b.data_->jobs && *a.data_->all_machines == *b.data_->all_machines &&
           a.data_->families == b.data_->families;
  }

 private:
  struct data {
    std::vector<flowshop::job> jobs;
    std::vector<std::string> families;
    // NOLINTBEGIN(readability-redundant-member-init)
    std::shared_ptr<const std::vector<flowshop::machine>> all_machines{};
    std::span<const flowshop::machine> machines{};
    detail::plain_vector<machine_id> stages{};  // The first machine of each.
    detail::line_data line{};
    detail::precedence arcs{};
    // NOLINTEND(readability-redundant-member-init)
    bool has_deadlines = false;
    bool has_due_dates = false;
    bool has_lags = false;
    bool has_releases = false;
    bool has_stages = false;
  };

  static std::shared_ptr<const data> validate(data shop, std::vector<flowshop::machine> machines) {
    if (shop.jobs.empty()) detail::fail<invalid_input>({"an instance needs at least one job"});
    const std::size_t count = machines.empty() ? shop.jobs.front().times.size() : machines.size();
    if (count == 0) detail::fail<invalid_input>({"an instance needs at least one machine"});
    detail::check_size(shop.jobs.size(), count);
    machines.resize(count);
    detail::settle_names(
        shop.jobs.size(), [&](std::size_t j) -> auto& { return shop.jobs[j].name; }, "jobs");
    detail::settle_names(
        count, [&](std::size_t k) -> auto& { return machines[k].name; }, "machines");
    shop.all_machines = std::make_shared<const std::vector<flowshop::machine>>(std::move(machines));
    shop.machines = *shop.all_machines;
    shop.stages = detail::find_stages(shop.machines);
    for (const flowshop::machine& each : shop.machines) {
      detail::check_value(
          each.ready, [&] { return detail::message({"machine ", each.name, ": the ready time"}); });
      shop.has_stages |= each.count > 1 || shop.stages.size() < count;
    }
    ticks total = 0;
    for (const flowshop::job& each : shop.jobs) validate(each, shop, total);
    shop.line = detail::line_data(shop.jobs, shop.machines, shop.families, shop.stages);
    shop.arcs = detail::precedence(shop.jobs);
    return std::make_shared<data>(std::move(shop));
  }

  static void validate(const flowshop::job& job, data& shop, ticks& total) {
    const auto place = [&](const char* what, std::string_view where = {}) {
      return detail::message({"job ", job.name, ": ", what, where});
    };
    const std::size_t count = shop.machines.size();
    if (job.times.size() != count) {
      detail::fail<invalid_input>(
          {"job ", job.name, ": ", job.times.size(), " times for ", count, " machines"});
    }
    const std::size_t stages = shop.stages.size();
    if (!job.lags.empty() && job.lags.size() != stages - 1) {
      detail::fail<invalid_input>({"job ", job.name, ": ", job.lags.size(), " lags, where ", stages,
                                   detail::lag_need(stages, count), stages - 1});
    }
    std::size_t barred = 0;
    const auto add_all = [&](const std::vector<ticks>& values, const char* what) {
      for (machine_id k = 0; k < values.size(); ++k) {
        if (values[k] == cannot_run && &values == &job.times) {
          ++barred;
          continue;
        }
        detail::check_value(values[k], [&] { return place(what, shop.machines[k].name); });
        detail::add_time(total, values[k]);
      }
    };
    add_all(job.times, "the time on machine ");
    if (barred == count) {
      detail::fail<invalid_input>({place("it has no operation; give it a time on some machine")});
    }
    shop.has_stages |= barred > 0;
    const ticks without_lags = total;
    add_all(job.lags, "the lag after machine ");
    detail::check_value(job.due.value_or(0), [&] { return place("the due date"); }, true);
    detail::check_value(job.deadline.value_or(0), [&] { return place("the deadline"); }, true);
    detail::check_value(job.release, [&] { return place("the release date"); });
    detail::check_value(job.tardiness_weight, [&] { return place("the tardiness weight"); });
    detail::check_value(job.earliness_weight, [&] { return place("the earliness weight"); });
    shop.has_deadlines |= job.deadline.has_value();
    shop.has_due_dates |= job.due.has_value();
    shop.has_lags |= total > without_lags;
    shop.has_releases |= job.release > 0;
  }

  std::shared_ptr<const data> data_;
};

namespace detail {

/// A copy of an instance's data, to be changed.
struct instance_parts {
  explicit instance_parts(const instance& shop)
      : jobs(shop.jobs().begin(), shop.jobs().end()),
        machines(shop.machines().begin(), shop.machines().end()),
        families(shop.families().begin(), shop.families().end()) {}

  [[nodiscard]] instance joined() && {
    return instance(std::move(jobs), std::move(machines), std::move(families));
  }

  std::vector<job> jobs;
  std::vector<machine> machines;
  std::vector<std::string> families;
};

/// For a pass over a long sequence that is at `position` of `count`, and would else wait for memory
/// at every job: fetches the data of jobs a little further on. GCC drops a call of a function that
/// only prefetches, unless it is inlined.
template <class JobAt>
[[gnu::always_inline]] inline void fetch_ahead(const instance& shop, std::size_t position,
                                               std::size_t count, const JobAt& job_at) {
  constexpr std::size_t lead = 8;
  constexpr std::size_t cache_line = 64;
  if (position + (2 * lead) >= count) return;
  const auto* later =
      reinterpret_cast<const std::byte*>(&shop.jobs()[job_at(position + (2 * lead))]);
  for (std::size_t i = 0; i < sizeof(job); i += cache_line) __builtin_prefetch(later + i);
  __builtin_prefetch(shop.jobs()[job_at(position + lead)].times.data());
}

}  // namespace detail

}  // namespace flowshop
