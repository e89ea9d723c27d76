#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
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

/// Writes out the model. Positions and machines count from 0 here, and from 1 in the rows' names:
///
///   job_j, position_p         one position for each job, and one job for each position
///   after_j_i                 job j has a later position than job i
///   arrive_p_k, limit_p_k     an operation starts after its job arrives, within a maximum lag
///   ready_p_k, ready_p_k_f    it starts after the machine is free and set up, after family f
///   room_p_k_f                and after the buffer has a place
///   late_at_p, ahead_at_p     the deviations from the due date; with only_..., for each job
///   prompt_p_k, tight_...     no idle time: one of the waits is 0
class positional_builder {
 public:
  positional_builder(const line& rules, const model_traits& traits, ticks horizon,
                     double makespan_weight)
      : rules_(rules),
        real_(real_rules_of(rules)),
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
    add_precedence();
    model_.variables[end(jobs_ - 1)].cost = makespan_weight;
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

  // A job's position is after its predecessor's.
  void add_precedence() {
    for (job_id j = 0; j < jobs_; ++j) {
      std::vector<job_id> earlier(shop_.predecessors(j).begin(), shop_.predecessors(j).end());
      std::sort(earlier.begin(), earlier.end());
      earlier.erase(std::unique(earlier.begin(), earlier.end()), earlier.end());
      for (const job_id before : earlier) {
        row ahead{.name = name("after", j, before), .terms = {}, .value = 1};
        for (std::size_t place = 1; place < jobs_; ++place) {
          add_term(ahead, assigned(j, place), static_cast<double>(place));
          add_term(ahead, assigned(before, place), -static_cast<double>(place));
        }
        model_.constraints.push_back(std::move(ahead));
      }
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

  // On a real line: the job's set-up begins after `free`, which is a row's terms for minus a time.
  // There is a row for each family that may come before, which another family there lifts.
  void add_changeovers(const row& free, std::size_t place, machine_id k) {
    const bool first = place == 0;
    for (std::size_t before = 0; before < (first ? 1 : real_->families); ++before) {
      const auto setup = [&](job_id j) {
        return real_->setup(first ? real_->nobody() : before, j, k);
      };
      row wait = free;
      wait.name = name(free.name, before);
      add_term(wait, end(place, k), 1);
      add_by_job(wait, place, -1, [&](job_id j) { return setup(j) + shop_.time(j, k); });
      ticks lift = 0;
      for (job_id j = 0; !first && j < jobs_; ++j)
        lift = std::max(lift, setup(j) - rules_.setup(j, k));
      if (!first) {
        add_by_job(wait, place - 1, 1,
                   [&](job_id j) { return real_->family[j] == before ? 0 : lift; });
      }
      merge_terms(wait);
      model_.constraints.push_back(std::move(wait));
    }
  }

  static void merge_terms(row& of) {
    std::map<std::size_t, double> sums;
    for (const milp_model::term& term : of.terms) sums[term.variable] += term.coefficient;
    of.terms.clear();
    for (const auto& [variable, coefficient] : sums) add_term(of, variable, coefficient);
  }

  void add_real_timing(std::size_t place, machine_id k) {
    model_.constraints.push_back(job_wait(place, k));
    if (k > 0 && real_->has(feature::most_lags)) {
      row wait = start_row(name("limit", place, k), end(place, k - 1));
      add_term(wait, end(place, k), -1);
      add_by_job(wait, place, 1, [&](job_id j) {
        return std::min(real_->cell(j, k, field::most), horizon_) + shop_.time(j, k);
      });
      model_.constraints.push_back(std::move(wait));
    }
    row free{.name = name("ready", place, k), .terms = {}};
    if (place == 0) free.value = static_cast<double>(shop_.machines()[k].ready);
    if (place > 0) add_term(free, end(place - 1, k), -1);
    add_changeovers(free, place, k);
    const std::size_t places = real_->stations[k].places;
    if (places >= place) return;
    row room = start_row(name("room", place, k), end(place - 1 - places, k + 1), -1);
    add_by_job(room, place - 1 - places, 1, [&](job_id j) {
      return shop_.time(j, k + 1) + (places == 0 ? real_->cell(j, k + 1, field::transit) : 0);
    });
    add_changeovers(room, place, k);
  }

  // An operation starts as soon as job and machine are there, and a rigid job as soon as it can.
  void add_timing(std::size_t place) {
    for (machine_id k = 0; real_ != nullptr && k < machines_; ++k) add_real_timing(place, k);
    if (real_ != nullptr) return;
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
  const real_rules* real_;
  const instance& shop_;
  model_traits traits_;
  std::size_t jobs_;
  std::size_t machines_;
  ticks horizon_;
  milp_model model_;
};

/// Throws `unsupported`, with the reason, for a model that the MILP cannot state.
inline void require_milp_model(const line& rules, const model_traits& traits) {
  require_stated(rules, "a MILP");
  if (rules.shop().has_deadlines()) throw unsupported("the MILP does not state deadlines");
  if (const real_rules* real = real_rules_of(rules)) {
    if (real->has(feature::breaks)) throw unsupported("the MILP does not state breaks");
    if (!traits.regular && !traits.idle) {
      throw unsupported("on this line, a MILP states earliness only with idle time inserted");
    }
  }
  if (traits.has(capability::makespan)) return;
  traits.require(capability::weighted_sum | capability::unimodal, "a MILP");
  if (traits.degree != 0 && traits.degree != 1) {
    throw unsupported("a MILP needs makespan, tardy jobs or linear penalties");
  }
}

/// Throws unless jobs^2 x machines x families, which the size of the model follows, is within
/// `most`.
inline void check_milp_size(const line& rules, std::size_t most) {
  const instance& shop = rules.shop();
  const std::size_t families = real_rules_of(rules) == nullptr ? 1 : real_rules_of(rules)->families;
  if (shop.job_count() * shop.job_count() > most / shop.machine_count() / families) {
    throw limit_exceeded("the MILP of " + std::to_string(shop.job_count()) + " jobs on " +
                         std::to_string(shop.machine_count()) + " machines is past the limit of " +
                         std::to_string(most) + " for jobs x jobs x machines" +
                         (families > 1 ? " x families" : ""));
  }
}

}  // namespace detail

/// The problem of an `evaluator` or `any_evaluator` as a MILP with the same optimum. It begins with
/// the binary variable `job * jobs + position` for each job and position. It states every
/// declarative timing model, real lines without breaks, precedence, and the makespan, a sum of
/// penalties that are all linear or all steps, or both; for other models and for deadlines it
/// throws `unsupported`. O(jobs^2 x machines), which may be up to 5,000,000.
template <class Evaluator>
[[nodiscard]] milp_model positional_milp(const Evaluator& model) {
  const model_traits& traits = model.traits();
  detail::require_milp_model(model.line(), traits);
  detail::check_milp_size(model.line(), 5'000'000);
  if (model.horizon() > limits::value) {
    throw limit_exceeded("a MILP holds times exactly only up to " + std::to_string(limits::value) +
                         "; use a coarser unit of time");
  }
  detail::positional_builder builder(model.line(), traits, model.horizon(),
                                     static_cast<double>(model.last_cost(1)));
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
