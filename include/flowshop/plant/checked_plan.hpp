#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <flowshop/model/sequence.hpp>
#include <flowshop/plant/check.hpp>
#include <flowshop/plant/plan_state.hpp>

namespace flowshop::detail {

/// A plan's state, with the checks that its public calls make.
template <class Cost>
class checked_plan : public plan_state<Cost> {
 public:
  explicit checked_plan(std::shared_ptr<const plan_model<Cost>> given)
      : plan_state<Cost>(std::move(given)), guard_(this->model().shop()) {
    all_.reserve(this->model().shop().job_count());
  }

  void check(const plan& given, bool must_have_all = false) {
    list_jobs(this->model().rules, given, all_);
    must_have_all ? guard_.check_complete(all_) : guard_.check(all_);
  }

  /// Returns its place.
  std::size_t check_job(job_id job, bool must_be_listed = false) {
    guard_.check({}, {&job, 1});
    if (must_be_listed && this->place_of(job) == this->nowhere) refuse(job, " is not in the plan");
    return this->place_of(job);
  }

  void check_block(sequence_view block) {
    if (block.empty()) fail<invalid_input>({"the block to insert is empty"});
    guard_.check({}, block);
    for (const job_id job : block) {
      if (this->place_of(job) != this->nowhere) refuse(job, " is in the plan; take it out first");
    }
  }

  void check_position(std::size_t line, std::size_t position = 0) const {
    if (line >= this->line_count()) {
      fail<invalid_input>(
          {"there is no line ", line, "; they run from 0 to ", this->line_count() - 1});
    }
    if (position > this->jobs(line).size()) {
      fail<invalid_input>(
          {"position ", position, " is not on a line of ", this->jobs(line).size(), " jobs"});
    }
  }

 private:
  [[noreturn]] void refuse(job_id job, const char* cause) const {
    fail<invalid_input>({"job ", this->model().shop().jobs()[job].name, cause});
  }

  sequence_guard guard_;
  std::vector<job_id> all_;
};

}  // namespace flowshop::detail
