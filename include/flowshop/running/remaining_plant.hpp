#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/model/plant.hpp>
#include <flowshop/running/past.hpp>

namespace flowshop::detail {

/// A copy of a plant's data, to be changed. Every line has machines of its own.
struct plant_parts {
  explicit plant_parts(const plant& given)
      : shop(given.shop()),
        lines(given.lines()),
        jobs(shop.jobs.size()),
        overtaking(given.has_overtaking()) {
    for (job_id j = 0; j < jobs.size(); ++j) jobs[j].rejection_cost = given.rejection_cost(j);
    for (std::size_t l = 0; l < lines.size(); ++l) {
      const instance& own = given.shop_of(l);
      lines[l].machines.assign(own.machines().begin(), own.machines().end());
      for (job_id j = 0; j < jobs.size(); ++j) {
        if (own.jobs()[j].times != shop.jobs[j].times)
          jobs[j].times_on.push_back({lines[l].name, own.jobs()[j].times});
      }
      for (const job_id j : given.barred(l)) bar(j, l);
    }
  }

  void bar(job_id job, std::size_t line) {
    std::erase_if(jobs[job].times_on,
                  [&](const line_times& each) { return each.line == lines[line].name; });
    jobs[job].times_on.push_back({lines[line].name});
  }

  [[nodiscard]] plant joined() && {
    shop.machines = std::exchange(lines[0].machines, {});
    plant made(std::move(shop).joined(), std::move(lines), std::move(jobs));
    if (overtaking) made.allow_overtaking();
    return made;
  }

  instance_parts shop;
  std::vector<plant_line> lines;
  std::vector<plant_job> jobs;
  bool overtaking;
};

/// The problem that a running plan leaves, for the same jobs. The machines are ready when the past
/// lets them go, and are set up as it leaves them. A job that is under way on parallel machines
/// skips the stages that it has begun, and is released when it can go on.
class remaining_plant {
 public:
  remaining_plant(const plant& today, const old_plan& old, const settled_past& past)
      : parts_(today), old_(old), past_(past), lines_(old.lines) {
    lines_.stages() != nullptr ? follow_stages() : follow_lines();
    for (std::size_t m = 0; m < lines_.machine_count(); ++m) hand_over(m);
    for (std::size_t m = 0; m < lines_.machine_count(); ++m) credit_successor(m);
  }

  [[nodiscard]] plant joined() && { return std::move(parts_).joined(); }

 private:
  machine& machine_at(std::size_t m) {
    std::vector<machine>& own = parts_.lines[lines_.line_of(m)].machines;
    return own[m % own.size()];
  }

  // Each machine gets an entry of its own.
  void follow_stages() {
    const stage_rules& shop = *lines_.stages();
    std::vector<machine>& machines = parts_.lines[0].machines;
    machines.clear();
    for (std::size_t m = 0; m < shop.machine_count(); ++m) {
      machines.push_back(shop.data_of(m));
      machines.back().name = shop.names[m];
      machines.back().stage = message({lines_.stage_of(m) + 1});
      machines.back().count = 1;
    }
    for (job_id j = 0; j < shop.jobs; ++j) {
      job& own = parts_.shop.jobs[j];
      std::size_t next = 0;
      while (!past_.is_settled(j) && (!shop.visits(j, next) || old_.has_begun(j, next))) ++next;
      if (old_.has_begun(j) && next > 0) {
        own.release = arrival_at(shop, past_.rows[j], next);
        parts_.jobs[j].rejection_cost.reset();
      }
      own.times.clear();
      for (std::size_t m = 0; m < shop.machine_count(); ++m) {
        own.times.push_back(lines_.stage_of(m) < next ? cannot_run : shop.group_of(m).times[j]);
      }
    }
  }

  // A job that comes after one that has begun must go to its line.
  void follow_lines() {
    for (job_id j = 0; j < parts_.jobs.size(); ++j) {
      for (const job_id after : lines_.shop().successors(j)) {
        for (std::size_t l = 0; old_.has_begun(j) && l < lines_.count(); ++l) {
          if (l != past_.rows[j].line) parts_.bar(after, l);
        }
      }
    }
  }

  void hand_over(std::size_t m) {
    machine& own = machine_at(m);
    own.ready = std::max(past_.frees[m], past_.opens[m]);
    if (past_.sequences[m].empty()) return;
    own.first_setups = own.setups.empty() ? std::vector<ticks>() : own.setups[past_.families[m]];
  }

  // The set-up for the job that was to come next may have begun.
  void credit_successor(std::size_t m) {
    const std::optional<job_id> next = old_.successors[m];
    if (!next || !past_.rules[m].has_setups()) return;
    const std::span<const time_span> breaks(past_.rules[m].breaks.data(),
                                            past_.rules[m].breaks.size() - 1);
    const ticks done = working_time(breaks, past_.frees[m], machine_at(m).ready);
    if (done == 0 || machine_at(m).first_setups.empty()) return;
    const std::size_t row = single_out(*next);
    ticks& setup = machine_at(m).first_setups[row];
    setup = std::max<ticks>(setup - done, 0);
  }

  // Gives the job a row of the set-ups of its own, and returns that.
  std::size_t single_out(job_id job) {
    std::vector<std::string>& families = parts_.shop.families;
    if (families.empty()) return job;
    std::string& family = parts_.shop.jobs[job].family;
    const auto row =
        static_cast<std::size_t>(std::ranges::find(families, family) - families.begin());
    if (row >= lines_.shop().families().size()) return row;
    while (std::ranges::count(families, family) > 0) family += '\'';
    families.push_back(family);
    const auto extend = [&](auto& by_family) {
      if (!by_family.empty()) by_family.push_back(by_family[row]);
    };
    for (std::size_t m = 0; m < lines_.machine_count(); ++m) {
      extend(machine_at(m).first_setups);
      extend(machine_at(m).setups);
      std::ranges::for_each(machine_at(m).setups, extend);
    }
    return families.size() - 1;
  }

  plant_parts parts_;
  const old_plan& old_;
  const settled_past& past_;
  const shown_lines& lines_;
};

}  // namespace flowshop::detail
