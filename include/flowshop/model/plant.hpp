#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/limits.hpp>
#include <flowshop/model/name_index.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {

// NOLINTBEGIN(readability-redundant-member-init): the braces keep -Wextra quiet for callers.

/// One line of a plant.
struct plant_line {
  std::string name{};  ///< Unique. Defaults to the line's number, from "1".
  /// In place of the instance's, and as many. Empty if the line has those.
  std::vector<machine> machines{};

  friend bool operator==(const plant_line&, const plant_line&) = default;
};

/// A job's times on one line.
struct line_times {
  std::string line{};
  std::vector<ticks> times{};  ///< Empty if it cannot run there.

  friend bool operator==(const line_times&, const line_times&) = default;
};

/// What a plant adds to one job.
struct plant_job {
  std::vector<line_times> times_on{};  ///< On any other line it has its own `times`.
  /// If there is one, the job may be left out, which adds this to any objective.
  std::optional<std::int64_t> rejection_cost{};

  friend bool operator==(const plant_job&, const plant_job&) = default;
};

// NOLINTEND(readability-redundant-member-init)

/// The largest inputs that are accepted.
namespace limits {
/// Of a plant, and of the machines that have an order of their own. They also count as a factor of
/// the `operations`.
inline constexpr std::size_t lines = 1000;
}  // namespace limits

namespace detail {

inline void check_line_count(std::uint64_t lines, std::uint64_t operations = 1) {
  if (lines == 0) fail<invalid_input>({"a plant needs at least one line"});
  if (lines > limits::lines) {
    fail<limit_exceeded>({lines, " lines exceed the limit of ", limits::lines});
  }
  if (lines * operations > limits::operations) {
    fail<limit_exceeded>({"jobs x machines x lines exceed the limit of ", limits::operations});
  }
}

/// The name of each machine, where an entry stands for its `count`.
inline std::vector<std::string> machine_names(const instance& shop) {
  std::vector<std::string> names;
  for (const machine& each : shop.machines()) {
    if (each.count > limits::lines - names.size()) {
      fail<limit_exceeded>({"the machines of all stages exceed the limit of ", limits::lines});
    }
    for (std::size_t copy = 1; copy <= each.count; ++copy) {
      names.push_back(each.count == 1 ? each.name : message({each.name, " ", copy}));
    }
  }
  check_size(shop.job_count(), names.size());
  settle_names(names.size(), [&](std::size_t m) -> auto& { return names[m]; }, "machines");
  return names;
}

}  // namespace detail

/// The jobs of an instance on several lines, where some may be rejected. A job runs on one line
/// from start to end. Jobs of which one comes `after` the other share a line, and the later is
/// accepted only if the earlier is.
///
/// Or else it is one line on which jobs may overtake, so that each machine has an order of its own.
/// That is always so if the instance `has_stages`.
class plant {
 public:
  /// `jobs` is empty, or has an entry for each job of `shop`. Throws `invalid_input` or
  /// `limit_exceeded`.
  plant(const instance& shop, std::vector<plant_line> lines, std::vector<plant_job> jobs = {})
      : shop_(shop), lines_(std::move(lines)), jobs_(std::move(jobs)) {
    detail::check_line_count(lines_.size(), shop.job_count() * shop.machine_count());
    detail::settle_names(
        lines_.size(), [&](std::size_t l) -> auto& { return lines_[l].name; }, "lines");
    if (!jobs_.empty() && jobs_.size() != shop.job_count()) {
      detail::fail<invalid_input>(
          {"the plant has entries for ", jobs_.size(), " of ", shop.job_count(), " jobs"});
    }
    const std::vector<own_times> own = sort_times_by_line();
    for (std::size_t l = 0; l < lines_.size(); ++l) {
      std::size_t same = 0;
      while (lines_[same].machines != lines_[l].machines || own[same] != own[l]) ++same;
      first_equal_.push_back(same);
      shops_.push_back(same < l ? shops_[same] : shop_of(lines_[l], own[l]));
      if (shops_[l].has_stages()) allow_overtaking();
    }
  }

  /// So many equal lines.
  plant(const instance& shop, std::size_t lines, std::vector<plant_job> jobs = {})
      : plant(shop, (detail::check_line_count(lines), std::vector<plant_line>(lines)),
              std::move(jobs)) {}

  /// One line, on which every job must be accepted.
  explicit plant(const instance& shop) : plant(shop, 1) {}

  /// Gives each machine an order of its own. Throws `unsupported` for several lines.
  void allow_overtaking() {
    if (lines_.size() > 1) {
      detail::fail<unsupported>(
          {"several lines cannot have parallel machines, skipped stages or overtaking; plan each "
           "line by itself, or make their machines those of one line's stages"});
    }
    if (!(shops_[0] == shop_) || !barred_[0].empty()) {
      detail::fail<unsupported>(
          {"with parallel machines, skipped stages or overtaking, the line cannot have machines or "
           "times of its own; give those to the instance"});
    }
    detail::machine_names(shop_);
    overtaking_ = true;
  }

  [[nodiscard]] const instance& shop() const { return shop_; }
  [[nodiscard]] bool has_overtaking() const { return overtaking_; }
  /// With their names filled in.
  [[nodiscard]] const std::vector<plant_line>& lines() const { return lines_; }
  /// All jobs, with their times on that line and its machines.
  [[nodiscard]] const instance& shop_of(std::size_t line) const { return shops_[line]; }
  /// The first line with the same machines and times.
  [[nodiscard]] std::size_t first_equal(std::size_t line) const { return first_equal_[line]; }
  /// The jobs that cannot run on that line.
  [[nodiscard]] const std::vector<job_id>& barred(std::size_t line) const { return barred_[line]; }
  [[nodiscard]] std::optional<std::int64_t> rejection_cost(job_id job) const {
    return jobs_.empty() ? std::nullopt : jobs_[job].rejection_cost;
  }

 private:
  using own_times = std::vector<std::pair<job_id, std::vector<ticks>>>;

  std::vector<own_times> sort_times_by_line() {
    const auto name_of = [&](std::size_t l) -> const std::string& { return lines_[l].name; };
    const detail::name_index names(lines_.size(), name_of);
    std::vector<own_times> own(lines_.size());
    std::vector<job_id> last_named_by(lines_.size());
    barred_.resize(lines_.size());
    for (job_id j = 0; j < jobs_.size(); ++j) {
      const std::string& name = shop_.jobs()[j].name;
      detail::check_value(jobs_[j].rejection_cost.value_or(0),
                          [&] { return detail::message({"job ", name, ": the rejection cost"}); });
      for (const line_times& each : jobs_[j].times_on) {
        const auto line = names.find(each.line);
        if (!line) refuse_line(name, each.line);
        if (std::exchange(last_named_by[*line], j + 1) == j + 1) {
          detail::fail<invalid_input>({"job ", name, " has two entries for line ", each.line});
        }
        if (each.times.empty()) {
          barred_[*line].push_back(j);
        } else if (each.times != shop_.jobs()[j].times) {
          own[*line].emplace_back(j, each.times);
        }
      }
    }
    return own;
  }

  [[noreturn]] void refuse_line(const std::string& job, const std::string& line) const {
    constexpr std::size_t most_named = 20;
    std::string known;
    for (std::size_t l = 0; l < std::min(lines_.size(), most_named); ++l) {
      known += (l == 0 ? "" : ", ") + lines_[l].name;
    }
    detail::fail<invalid_input>(
        {"job ", job, ": no line is named \"", line, "\"; the lines are ", known});
  }

  [[nodiscard]] instance shop_of(const plant_line& line, const own_times& times) const {
    if (line.machines.empty() && times.empty()) return shop_;
    if (!line.machines.empty() && line.machines.size() != shop_.machine_count()) {
      detail::fail<invalid_input>({"line ", line.name, " has ", line.machines.size(),
                                   " machines, and the jobs have ", shop_.machine_count(),
                                   " times"});
    }
    detail::instance_parts parts(shop_);
    for (const auto& [j, own] : times) parts.jobs[j].times = own;
    if (!line.machines.empty()) parts.machines = line.machines;
    try {
      return std::move(parts).joined();
    } catch (const invalid_input& fault) {
      detail::fail<invalid_input>({"line ", line.name, ": ", fault.what()});
    }
  }

  instance shop_;
  std::vector<plant_line> lines_;
  std::vector<plant_job> jobs_;
  std::vector<instance> shops_;
  std::vector<std::size_t> first_equal_;
  std::vector<std::vector<job_id>> barred_;
  bool overtaking_ = false;
};

}  // namespace flowshop
