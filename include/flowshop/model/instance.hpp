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
#include <flowshop/model/limits.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {

// The empty braces keep -Wextra quiet when a designated initialiser leaves a member out.
// NOLINTBEGIN(readability-redundant-member-init)

/// One job. Only `times` is required.
struct job {
  std::vector<ticks> times{};  ///< One per machine, each >= 0.
  std::optional<ticks> due{};  ///< May be negative. Counts as 0 where it is missing.
  std::int64_t tardiness_weight = 1;
  std::int64_t earliness_weight = 1;
  ticks release = 0;
  std::vector<ticks> lags{};  ///< None, or one per machine but the last.
  std::string name{};         ///< Unique. Defaults to the job's number, from "1".

  friend bool operator==(const job&, const job&) = default;
};

/// One machine.
struct machine {
  std::string name{};  ///< Unique. Defaults to the machine's number, from "1".
  ticks ready = 0;     ///< No operation starts on it earlier.

  friend bool operator==(const machine&, const machine&) = default;
};

// NOLINTEND(readability-redundant-member-init)

namespace detail {

[[noreturn, gnu::cold]] inline void refuse_value(const std::string& place, std::int64_t value,
                                                 bool sign) {
  if (sign) fail<invalid_input>({place, " is ", value, ", and must not be negative"});
  fail<limit_exceeded>({place, " is ", value, ", past the limit of ", limits::value});
}

/// Throws unless `value` is within the limits, and not negative where that is ruled out.
template <class Place>
void check_value(std::int64_t value, const Place& place, bool may_be_negative = false) {
  const bool sign = value < 0 && !may_be_negative;
  if (sign || value > limits::value || value < -limits::value) refuse_value(place(), value, sign);
}

/// Adds a checked value to a sum of times.
inline void add_time(ticks& total, ticks time) {
  total += time;
  if (total > limits::total_time) {
    fail<limit_exceeded>({"the times add up to more than the limit of ", limits::total_time,
                          "; use a coarser unit of time"});
  }
}

/// Numbers the names that are empty, and refuses one that stands twice.
[[gnu::noinline]] inline void settle_names(std::size_t count,
                                           callback<std::string&(std::size_t)> name_of,
                                           const char* kind) {
  for (std::size_t i = 0; i < count; ++i) {
    if (name_of(i).empty()) name_of(i) = message({i + 1});
  }
  const std::vector<job_id> sorted =
      ordered_by(count, [&](job_id a, job_id b) { return name_of(a) < name_of(b); });
  for (std::size_t i = 1; i < count; ++i) {
    const std::string& name = name_of(sorted[i]);
    if (name == name_of(sorted[i - 1]))
      fail<invalid_input>({"two ", kind, " are named \"", name, "\""});
  }
}

}  // namespace detail

/// Validated jobs and machines. It never changes, and a copy shares the data: O(1).
class instance {
 public:
  /// Throws `invalid_input` or `limit_exceeded`. `machines` is empty or has one entry per time.
  explicit instance(std::vector<flowshop::job> jobs, std::vector<flowshop::machine> machines = {})
      : data_(validate({.jobs = std::move(jobs), .machines = std::move(machines)})) {}

  /// The same. Without it, GCC could also read a short list of jobs as an instance to be copied.
  // NOLINTNEXTLINE(google-explicit-constructor)
  explicit instance(std::initializer_list<flowshop::job> jobs,
                    std::vector<flowshop::machine> machines = {})
      : instance(std::vector<flowshop::job>(jobs), std::move(machines)) {}

  // Copied even when moved, so that no instance is ever empty.
  instance(const instance&) = default;
  instance& operator=(const instance&) = default;
  ~instance() = default;

  [[nodiscard]] std::size_t job_count() const { return data_->jobs.size(); }
  [[nodiscard]] std::size_t machine_count() const { return data_->machines.size(); }
  /// The jobs by `job_id`, with their names filled in.
  [[nodiscard]] std::span<const flowshop::job> jobs() const { return data_->jobs; }
  [[nodiscard]] std::span<const flowshop::machine> machines() const { return data_->machines; }

  [[nodiscard]] ticks time(job_id j, machine_id k) const { return data_->jobs[j].times[k]; }
  [[nodiscard]] ticks due(job_id j) const { return data_->jobs[j].due.value_or(0); }
  [[nodiscard]] ticks release(job_id j) const { return data_->jobs[j].release; }
  /// The lag after the job's operation on machine `k`; 0 where there is none.
  [[nodiscard]] ticks lag(job_id j, machine_id k) const {
    const std::vector<ticks>& lags = data_->jobs[j].lags;
    return k < lags.size() ? lags[k] : 0;
  }

  /// Whether any job has a due date.
  [[nodiscard]] bool has_due_dates() const { return data_->has_due_dates; }
  /// Whether any lag is above 0.
  [[nodiscard]] bool has_lags() const { return data_->has_lags; }
  /// Whether any release date is above 0.
  [[nodiscard]] bool has_releases() const { return data_->has_releases; }

  friend bool operator==(const instance& a, const instance& b) {
    return a.data_->jobs == b.data_->jobs && a.data_->machines == b.data_->machines;
  }

 private:
  struct data {
    std::vector<flowshop::job> jobs;
    std::vector<flowshop::machine> machines;
    bool has_due_dates = false;
    bool has_lags = false;
    bool has_releases = false;
  };

  static std::shared_ptr<const data> validate(data shop) {
    if (shop.jobs.empty()) detail::fail<invalid_input>({"an instance needs at least one job"});
    const std::size_t count =
        shop.machines.empty() ? shop.jobs.front().times.size() : shop.machines.size();
    if (count == 0) detail::fail<invalid_input>({"an instance needs at least one machine"});
    detail::check_size(shop.jobs.size(), count);
    shop.machines.resize(count);
    detail::settle_names(
        shop.jobs.size(), [&](std::size_t j) -> auto& { return shop.jobs[j].name; }, "jobs");
    detail::settle_names(
        count, [&](std::size_t k) -> auto& { return shop.machines[k].name; }, "machines");
    for (const flowshop::machine& each : shop.machines) {
      detail::check_value(
          each.ready, [&] { return detail::message({"machine ", each.name, ": the ready time"}); });
    }
    ticks total = 0;
    for (const flowshop::job& each : shop.jobs) validate(each, shop, total);
    return std::make_shared<const data>(std::move(shop));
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
    if (!job.lags.empty() && job.lags.size() != count - 1) {
      detail::fail<invalid_input>({"job ", job.name, ": ", job.lags.size(), " lags, where ", count,
                                   " machines need ", count - 1});
    }
    const auto add_all = [&](const std::vector<ticks>& values, const char* what) {
      for (machine_id k = 0; k < values.size(); ++k) {
        detail::check_value(values[k], [&] { return place(what, shop.machines[k].name); });
        detail::add_time(total, values[k]);
      }
    };
    add_all(job.times, "the time on machine ");
    const ticks without_lags = total;
    add_all(job.lags, "the lag after machine ");
    detail::check_value(job.due.value_or(0), [&] { return place("the due date"); }, true);
    detail::check_value(job.release, [&] { return place("the release date"); });
    detail::check_value(job.tardiness_weight, [&] { return place("the tardiness weight"); });
    detail::check_value(job.earliness_weight, [&] { return place("the earliness weight"); });
    shop.has_due_dates |= job.due.has_value();
    shop.has_lags |= total > without_lags;
    shop.has_releases |= job.release > 0;
  }

  std::shared_ptr<const data> data_;
};

}  // namespace flowshop
