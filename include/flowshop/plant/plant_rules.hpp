#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/plan.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/plant/stages/stage_rules.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop {

/// What is known of a plant whatever its costs: its lines, and where each job may go. The checker
/// and the writers take this, as they take a `line` for one line.
class plant_rules {
 public:
  /// One line of it. `rules` must outlive this.
  struct entry {
    std::string name;
    const line* rules = nullptr;
    std::vector<job_id> barred{};  // NOLINT(readability-redundant-member-init)
  };

  /// `optional` are the jobs that have a rejection cost. Throws `invalid_input` if no plan can
  /// place the others.
  plant_rules(std::vector<entry> lines, sequence_view optional,
              std::shared_ptr<const detail::stage_rules> stages = nullptr)
      : lines_(std::move(lines)), stages_(std::move(stages)), optional_(shop().job_count()) {
    detail::settle_names(
        lines_.size(), [&](std::size_t l) -> auto& { return lines_[l].name; }, "lines");
    for (const job_id job : optional) optional_[job] = 1;
    for (std::size_t l = 0; l < lines_.size(); ++l) {
      detail::sequence_guard(shop()).check(lines_[l].barred);
      for (const job_id job : lines_[l].barred) bar(job, l);
    }
    find_groups();
  }

  /// The first line's. The others have the same jobs.
  [[nodiscard]] const instance& shop() const { return stages_ ? stages_->shop : line_at(0).shop(); }
  [[nodiscard]] std::size_t line_count() const { return lines_.size(); }
  [[nodiscard]] const line& line_at(std::size_t index) const { return *lines_[index].rules; }
  /// Whether each machine has an order of its own. Its lines are then the library's concern.
  [[nodiscard]] bool has_overtaking() const { return stages_ != nullptr; }
  /// Of a plan: one for each line or, with overtaking, for each machine.
  [[nodiscard]] std::size_t sequence_count() const {
    return stages_ ? stages_->machine_count() : lines_.size();
  }
  /// Of the line or the machine that has that sequence.
  [[nodiscard]] const std::string& name(std::size_t index) const {
    return stages_ ? stages_->names[index] : lines_[index].name;
  }
  /// For the library's own methods. Null without overtaking.
  [[nodiscard]] const detail::stage_rules* stages() const { return stages_.get(); }

  /// False also where a job that it must share a line with cannot run.
  [[nodiscard]] bool may_run(job_id job, std::size_t index) const {
    return barred_.empty() || barred_[(job * lines_.size()) + index] == 0;
  }
  /// False also for a job with a rejection cost, if one without comes after it.
  [[nodiscard]] bool may_reject(job_id job) const { return optional_[job] != 0; }
  /// Whether a job can be on the wrong line.
  [[nodiscard]] bool restricts() const { return !barred_.empty() || shop().has_precedence(); }
  /// The same for jobs that must be accepted and that precedence ties to one line: one of them.
  [[nodiscard]] job_id group(job_id job) const { return groups_.empty() ? job : groups_[job]; }

 private:
  void bar(job_id job, std::size_t index) {
    barred_.resize(shop().job_count() * lines_.size());
    barred_[(job * lines_.size()) + index] = 1;
  }

  void find_groups() {
    const instance& jobs = shop();
    std::vector<job_id> found;
    for (job_id j = 0; jobs.has_precedence() && j < jobs.job_count(); ++j) {
      if (!may_reject(j)) found.push_back(j);
    }
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (const job_id before : jobs.predecessors(found[i])) {
        if (std::exchange(optional_[before], 0) != 0) found.push_back(before);
      }
    }
    if (jobs.has_precedence()) groups_ = detail::all_jobs(jobs.job_count());
    for (job_id first = 0; first < jobs.job_count(); ++first) {
      if (may_reject(first) || group(first) != first) continue;
      found.assign(1, first);
      for (std::size_t i = 0; i < found.size(); ++i) {
        for (const sequence_view linked :
             {jobs.predecessors(found[i]), jobs.successors(found[i])}) {
          for (const job_id job : linked) {
            if (!may_reject(job) && std::exchange(groups_[job], first) != first)
              found.push_back(job);
          }
        }
      }
      share_bars(found);
    }
  }

  void share_bars(sequence_view group) {
    std::size_t open = 0;
    for (std::size_t l = 0; l < lines_.size(); ++l) {
      if (std::all_of(group.begin(), group.end(), [&](job_id job) { return may_run(job, l); })) {
        ++open;
        continue;
      }
      for (const job_id job : group) bar(job, l);
    }
    if (open > 0) return;
    const std::string& name = shop().jobs()[group[0]].name;
    if (group.size() == 1) {
      detail::fail<invalid_input>(
          {"no line can take job ", name, "; allow it on one, or give it a rejection cost"});
    }
    detail::fail<invalid_input>(
        {"no line can take job ", name, " together with job ", shop().jobs()[group[1]].name,
         group.size() > 2 ? " and the others" : "", " that precedence ties to it"});
  }

  std::vector<entry> lines_;
  std::shared_ptr<const detail::stage_rules> stages_;
  detail::plain_vector<unsigned char> optional_;
  detail::plain_vector<unsigned char> barred_;  // By job, then line; empty if none is.
  std::vector<job_id> groups_;
};

}  // namespace flowshop
