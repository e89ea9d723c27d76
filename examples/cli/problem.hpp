#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/reading/term_fields.hpp>
#include <flowshop/io/timetable/shown_lines.hpp>
#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/running/continuation.hpp>

#include "command.hpp"

namespace flowshop::cli {

using cost = std::int64_t;

/// A contract term, and the value that its flag gives all jobs: empty if the file gives it.
struct term_choice {
  detail::term_field field;
  std::string value;
};

/// The values of the model's flags, with the defaults filled in.
struct model_choice {
  std::string objective;
  std::string penalty;
  std::string timing;
  bool idle = false;
  /// The contract terms in force.
  std::vector<term_choice> terms{};  // NOLINT(readability-redundant-member-init)
  /// As it was given, or empty; and in whole costs per tick.
  std::string makespan_weight{};  // NOLINT(readability-redundant-member-init)
  cost cost_per_tick = 0;

  /// As the user would type it.
  [[nodiscard]] std::string flags() const;
  /// That, and the terms that the file gives.
  [[nodiscard]] std::string text() const;
  /// The power of a deviation in its cost.
  [[nodiscard]] int degree() const;
};

/// What a command works on. Times and costs are in the whole units of `file.units`.
struct problem {
  instance_file file;
  model_choice model;
  any_evaluator<cost> evaluator;  ///< In a plant, the first line's.
  std::optional<plan_evaluator<cost>> plant;
  /// With --continue.
  std::optional<running_plan> old{};            // NOLINT(readability-redundant-member-init)
  std::optional<continuation<cost>> running{};  // NOLINT(readability-redundant-member-init)

  [[nodiscard]] detail::shown_lines lines() const {
    return plant ? detail::shown_lines(plant->rules()) : detail::shown_lines(evaluator.line());
  }
  [[nodiscard]] plan_evaluator<cost> as_plant() const {
    return plant ? *plant : plan_evaluator<cost>(std::vector{evaluator});
  }
  /// Throws `unsupported` for a plant, since `what` takes one line.
  void require_one_line(const std::string& what) const;

  /// The units for this model's times and costs.
  [[nodiscard]] units result_units() const;

  /// In the user's units.
  [[nodiscard]] std::string cost_text(cost value) const {
    return result_units().cost(value, evaluator.traits());
  }
};

/// The options that name a file to write.
inline constexpr std::array output_flags{"--output", "--gantt", "--work-list"};

/// FILE, and the options of the model and the file.
std::vector<option> problem_options();

/// Reads the file and builds the model. Unless `quiet`, says on standard error how the file was
/// read and what the model ignores. Refuses to write over the file.
problem load_problem(const arguments& given, bool quiet = false);

/// The file, with the contract terms that flags give.
instance_file load_file(const arguments& given);
std::vector<option> file_options();

/// The sequence that option `name` gives as a list of names or as a file.
std::vector<job_id> load_sequence(const arguments& given, const std::string& name,
                                  const instance& shop);

/// The plan in the file that option `name` gives.
plan load_plan(const arguments& given, const std::string& name, const instance_file& file);

/// The timetable of --continue at --now, if they are given. It may make the file's units finer.
std::optional<running_plan> load_running_plan(const arguments& given, instance_file& file);

/// Throws `invalid_input`, which names the `flag`, if there is none.
job_id job_named(const problem& task, const std::string& flag, const std::string& name);

/// Of a `shop` that is a line of the file, or made from it.
any_evaluator<cost> make_evaluator(const instance_file& file, const instance& shop,
                                   const model_choice& model);

/// With rejection costs in the unit of the model's.
flowshop::plant plant_for(const instance_file& file, const model_choice& model);

/// The reason to refuse a job that completes after the last of the shifts.
std::string misfit_text(const instance_file& file, job_id job);

/// Throws that at once for a job of one line that does so even if it goes first.
problem make_problem(instance_file file, model_choice model);

}  // namespace flowshop::cli
