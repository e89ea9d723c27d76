#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/evaluate/model_traits.hpp>
#include <flowshop/milp/model.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop {
namespace detail {

/// One side of every job's target: what a tick of deviation costs or, for a step, any deviation.
struct deviation_side {
  std::string name;
  double direction = 1;  // The deviation is this times (completion - target).
  std::vector<double> weights;
};

/// Writes out the model. Positions and machines count from 0 here, and from 1 in names.
class positional_builder {
 public:
  positional_builder(const line& rules, const model_traits& traits, ticks horizon)
      : rules_(rules),
        shop_(rules.shop()),
        traits_(traits),
        jobs_(shop_.job_count()),
        machines_(shop_.machine_count()),
        horizon_(horizon) {
    add_assignment();
    for (std::size_t place = 0; place < jobs_; ++place) {
      for (machine_id k = 0; k < machines_; ++k) add_variable(name("done", place, k));
    }
    for (std::size_t place = 0; place < jobs_; ++place) add_timing(place);
    if (traits.has(capability::makespan)) model_.variables[end(jobs_ - 1)].cost = 1;
  }

  /// Equal weights need one deviation for each position, and others one for each job there.
  void add_side(const deviation_side& side, const std::vector<ticks>& targets) {
    const auto [lightest, heaviest] = std::minmax_element(side.weights.begin(), side.weights.end());
    const auto reach = [&](job_id j) {
      const ticks most =
          side.direction > 0 ? horizon_ - targets[j] : targets[j] - rules_.earliest(j);
      return static_cast<double>(std::max<ticks>(most, 0));
    };
    const bool step = traits_.degree == 0;
    for (std::size_t place = 0; place < jobs_; ++place) {
      row covered = start_row(name(side.name + "_at", place), end(place), -side.direction);
      add_by_job(covered, place, side.direction, [&](job_id j) { return targets[j]; });
      if (*lightest == *heaviest && !step) {
        covered.terms.push_back({add_variable(name(side.name, place), *lightest), 1});
      } else {
        for (job_id j = 0; j < jobs_; ++j) {
          const std::size_t part = add_variable(name(side.name, j, place), side.weights[j], step);
          add_term(covered, part, step ? reach(j) : 1);
          row own = start_row(name("only_" + side.name, j, place), part, -1);
          add_term(own, assigned(j, place), step ? 1 : reach(j));
          model_.constraints.push_back(std::move(own));
        }
      }
      model_.constraints.push_back(std::move(covered));
    }
  }

  [[nodiscard]] milp_model finish() && { return std::move(model_); }

 private:
  using row = milp_model::constraint;

  static std::string name(const std::string& stem, std::size_t index) {
    return stem + "_" + std::to_string(index + 1);
  }
  static std::string name(const std::string& stem, std::size_t first, std::size_t second) {
    return name(name(stem, first), second);
  }

  [[nodiscard]] std::size_t assigned(job_id j, std::size_t place) const {
    return (j * jobs_) + place;
  }
  [[nodiscard]] std::size_t end(std::size_t place, machine_id k) const {
    return (jobs_ * jobs_) + (place * machines_) + k;
  }
  [[nodiscard]] std::size_t end(std::size_t place) const { return end(place, machines_ - 1); }

  std::size_t add_variable(std::string label, double cost = 0, bool binary = false) {
    model_.variables.push_back({std::move(label), cost, binary});
    return model_.variables.size() - 1;
  }

  static row start_row(std::string label, std::size_t variable, double coefficient = 1) {
    return {.name = std::move(label), .terms = {{variable, coefficient}}};
  }

  static void add_term(row& to, std::size_t variable, double coefficient) {
    if (coefficient != 0) to.terms.push_back({variable, coefficient});
  }

  // Adds `sign` times a quantity of whichever job takes the position.
  template <class Quantity>
  void add_by_job(row& to, std::size_t place, double sign, const Quantity& of) const {
    for (job_id j = 0; j < jobs_; ++j) {
      add_term(to, assigned(j, place), sign * static_cast<double>(of(j)));
    }
  }

  void add_assignment() {
    for (job_id j = 0; j < jobs_; ++j) {
      model_.notes.push_back(name("x", j) + "_p = 1: position p is job " + shop_.jobs()[j].name);
      for (std::size_t place = 0; place < jobs_; ++place)
        add_variable(name("x", j, place), 0, true);
    }
    for (job_id i = 0; i < jobs_; ++i) {
      row one_place{name("job", i), {}, milp_model::relation::equal, 1};
      row one_job{name("position", i), {}, milp_model::relation::equal, 1};
      for (job_id other = 0; other < jobs_; ++other) {
        add_term(one_place, assigned(i, other), 1);
        add_term(one_job, assigned(other, i), 1);
      }
      model_.constraints.push_back(std::move(one_place));
      model_.constraints.push_back(std::move(one_job));
    }
  }

  // How long after its arrival on machine `k` the job starts there.
  [[nodiscard]] row job_wait(std::size_t place, machine_id k) const {
    row wait = start_row(name("arrive", place, k), end(place, k));
    if (k > 0) add_term(wait, end(place, k - 1), -1);
    add_by_job(wait, place, -1, [&](job_id j) {
      return (k == 0 ? shop_.release(j) : rules_.pause_before(j, k)) + shop_.time(j, k);
    });
    return wait;
  }

  // How long machine `k` has been ready for the job by then.
  [[nodiscard]] row machine_wait(std::size_t place, machine_id k) const {
    row wait = start_row(name("ready", place, k), end(place, k));
    add_by_job(wait, place, -1, [&](job_id j) { return rules_.setup(j, k) + shop_.time(j, k); });
    if (place == 0) {
      wait.value = static_cast<double>(shop_.machines()[k].ready);
    } else if (rules_.waits() == waiting::on_machine && k + 1 < machines_) {
      add_term(wait, end(place - 1, k + 1), -1);
      add_by_job(wait, place - 1, 1,
                 [&](job_id j) { return rules_.pause_before(j, k + 1) + shop_.time(j, k + 1); });
    } else {
      add_term(wait, end(place - 1, k), -1);
    }
    return wait;
  }

  // An operation starts as soon as job and machine are there, and a rigid job as soon as it can.
  void add_timing(std::size_t place) {
    const bool rigid = rules_.waits() == waiting::never;
    std::vector<row> waits;
    for (machine_id k = 0; k < machines_; ++k) {
      row arrival = job_wait(place, k);
      if (rigid && k > 0) arrival.relation = milp_model::relation::equal;
      (rigid && k > 0 ? model_.constraints : waits).push_back(std::move(arrival));
      waits.push_back(machine_wait(place, k));
      if (rigid && k + 1 < machines_) continue;
      if (!traits_.regular && !traits_.idle) add_one_is_zero(waits, name("prompt", place, k));
      for (row& wait : waits) model_.constraints.push_back(std::move(wait));
      waits.clear();
    }
  }

  // Rules out idle time where it would pay. No wait is longer than the horizon.
  void add_one_is_zero(const std::vector<row>& waits, std::string label) {
    row one_of{std::move(label), {}, milp_model::relation::equal, 1};
    for (row wait : waits) {
      const std::size_t zero = add_variable("just_" + wait.name, 0, true);
      add_term(one_of, zero, 1);
      add_term(wait, zero, static_cast<double>(horizon_));
      wait.name = "tight_" + wait.name;
      wait.relation = milp_model::relation::at_most;
      wait.value += static_cast<double>(horizon_);
      model_.constraints.push_back(std::move(wait));
    }
    model_.constraints.push_back(std::move(one_of));
  }

  const line& rules_;
  const instance& shop_;
  model_traits traits_;
  std::size_t jobs_;
  std::size_t machines_;
  ticks horizon_;
  milp_model model_;
};

/// Throws `unsupported`, with the reason, for a model that the MILP cannot state.
inline void require_milp_model(const model_traits& traits) {
  traits.require(capability::declarative, "a MILP");
  if (traits.has(capability::makespan)) return;
  traits.require(capability::additive | capability::unimodal, "a MILP");
  if (traits.degree != 0 && traits.degree != 1) {
    throw unsupported("a MILP needs makespan, tardy jobs or linear penalties");
  }
}

/// Throws unless jobs^2 x machines, which the size of the model follows, is within `most`.
inline void check_milp_size(const instance& shop, std::size_t most) {
  if (shop.job_count() * shop.job_count() > most / shop.machine_count()) {
    throw limit_exceeded("the MILP of " + std::to_string(shop.job_count()) + " jobs on " +
                         std::to_string(shop.machine_count()) + " machines is past the limit of " +
                         std::to_string(most) + " for jobs x jobs x machines");
  }
}

}  // namespace detail

/// The problem of an `evaluator` or `any_evaluator` as a MILP with the same optimum. It begins with
/// the binary variable `job * jobs + position` for each job and position. It states every
/// declarative timing model, and makespan or a sum of penalties that are all linear or all steps;
/// for other models it throws `unsupported`. O(jobs^2 x machines), which may be up to 5,000,000.
template <class Evaluator>
[[nodiscard]] milp_model positional_milp(const Evaluator& model) {
  const model_traits& traits = model.traits();
  detail::require_milp_model(traits);
  detail::check_milp_size(model.shop(), 5'000'000);
  if (model.horizon() > limits::value) {
    throw limit_exceeded("a MILP holds times exactly only up to " + std::to_string(limits::value) +
                         "; use a coarser unit of time");
  }
  detail::positional_builder builder(model.line(), traits, model.horizon());
  if (!traits.has(capability::makespan)) {
    std::vector<ticks> targets;
    detail::deviation_side late{"late", 1, {}};
    detail::deviation_side early{"ahead", -1, {}};  // In an LP file, an "e" may begin an exponent.
    for (job_id j = 0; j < model.shop().job_count(); ++j) {
      // Where earliness is free, a due date past the horizon would only be a large coefficient.
      targets.push_back(traits.regular ? std::min(model.target(j), model.horizon())
                                       : model.target(j));
      late.weights.push_back(static_cast<double>(model.job_cost(j, model.target(j) + 1)));
      early.weights.push_back(static_cast<double>(model.job_cost(j, model.target(j) - 1)));
    }
    builder.add_side(late, targets);
    if (!traits.regular) builder.add_side(early, targets);
  }
  return std::move(builder).finish();
}

}  // namespace flowshop
