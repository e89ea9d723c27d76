#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/limits.hpp>
#include <flowshop/model/types.hpp>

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

[[noreturn, gnu::cold]] inline void refuse_value(std::string place, std::int64_t value, bool sign) {
  place.append(" is ").append(std::to_string(value));
  if (sign) throw invalid_input(place.append(", and must not be negative"));
  throw limit_exceeded(place.append(", past the limit of ").append(std::to_string(limits::value)));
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
    throw limit_exceeded("the times add up to more than the limit of " +
                         std::to_string(limits::total_time) + "; use a coarser unit of time");
  }
}

/// Numbers the items that have no name, and refuses a name that stands twice.
template <class Item>
void settle_names(std::vector<Item>& items, const std::string& kind) {
  std::vector<std::string_view> names;
  names.reserve(items.size());
  for (Item& item : items) {
    if (item.name.empty()) item.name = std::to_string(names.size() + 1);
    names.emplace_back(item.name);
  }
  std::sort(names.begin(), names.end());
  const auto twice = std::adjacent_find(names.begin(), names.end());
  if (twice != names.end()) {
    throw invalid_input("two " + kind + " are named \"" + std::string(*twice) + "\"");
  }
}

}  // namespace detail

/// Validated jobs and machines. It never changes, and a copy shares the data: O(1).
class instance {
 public:
  /// Throws `invalid_input` or `limit_exceeded`. `machines` is empty or has one entry per time.
  explicit instance(std::vector<flowshop::job> jobs, std::vector<flowshop::machine> machines = {})
      : data_(validate({.jobs = std::move(jobs), .machines = std::move(machines)})) {}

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
    if (shop.jobs.empty()) throw invalid_input("an instance needs at least one job");
    const std::size_t count =
        shop.machines.empty() ? shop.jobs.front().times.size() : shop.machines.size();
    if (count == 0) throw invalid_input("an instance needs at least one machine");
    detail::check_size(shop.jobs.size(), count);
    shop.machines.resize(count);
    detail::settle_names(shop.jobs, "jobs");
    detail::settle_names(shop.machines, "machines");
    for (const flowshop::machine& each : shop.machines) {
      detail::check_value(each.ready, [&] { return "machine " + each.name + ": the ready time"; });
    }
    ticks total = 0;
    for (const flowshop::job& each : shop.jobs) validate(each, shop, total);
    return std::make_shared<const data>(std::move(shop));
  }

  static void validate(const flowshop::job& job, data& shop, ticks& total) {
    const auto place = [&](const std::string& what) { return "job " + job.name + ": " + what; };
    const std::size_t count = shop.machines.size();
    if (job.times.size() != count) {
      throw invalid_input(place(std::to_string(job.times.size()) + " times for " +
                                std::to_string(count) + " machines"));
    }
    if (!job.lags.empty() && job.lags.size() != count - 1) {
      throw invalid_input(place(std::to_string(job.lags.size()) + " lags, where " +
                                std::to_string(count) + " machines need " +
                                std::to_string(count - 1)));
    }
    const auto add_all = [&](const std::vector<ticks>& values, const char* what) {
      for (machine_id k = 0; k < values.size(); ++k) {
        detail::check_value(values[k], [&] { return place(what + shop.machines[k].name); });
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
