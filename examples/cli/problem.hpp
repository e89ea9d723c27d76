#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/io/instance_file.hpp>

#include "command.hpp"

namespace flowshop::cli {

using cost = std::int64_t;

/// The values of the model's flags, with the defaults filled in.
struct model_choice {
  std::string objective;
  std::string penalty;
  std::string timing;
  bool idle = false;

  /// As the user would type it.
  [[nodiscard]] std::string flags() const;
};

/// What a command works on. Times and costs are in the whole units of `file.units`.
struct problem {
  instance_file file;
  model_choice model;
  any_evaluator<cost> evaluator;

  /// In the user's units.
  [[nodiscard]] std::string cost_text(cost value) const {
    return file.units.cost(value, evaluator.traits());
  }
};

/// FILE, and the options of the model and the file.
std::vector<option> problem_options();

/// Reads the file and builds the model. Unless `quiet`, says on standard error how the file was
/// read and what the model ignores. Refuses an --output or --gantt that would replace the file.
problem load_problem(const arguments& given, bool quiet = false);

instance_file load_file(const arguments& given);
std::vector<option> file_options();

/// The sequence that option `name` gives as a list of names or as a file.
std::vector<job_id> load_sequence(const arguments& given, const std::string& name,
                                  const instance& shop);

any_evaluator<cost> make_evaluator(const instance& shop, const model_choice& model);

}  // namespace flowshop::cli
