#include "problem.hpp"

#include <algorithm>
#include <utility>

#include <flowshop/io/contract_penalty.hpp>
#include <flowshop/io/reading/instance_builder.hpp>

#include "terminal.hpp"
#include "terms.hpp"

namespace flowshop::cli {
namespace {

model_choice choose_model(const arguments& given, const instance& shop) {
  return {given.text("--objective").value_or(shop.has_due_dates() ? "tardiness" : "makespan"),
          given.text("--penalty").value_or("linear"),
          given.text("--timing").value_or(shop.has_lags() ? "exact-lags" : "standard"),
          given.has("--idle")};
}

// Takes out the flags that change nothing, and says so.
void simplify(model_choice& model, std::vector<std::string>& warnings) {
  if (model.idle && model.timing == "blocking") {
    throw invalid_input("--idle does not go with --timing blocking; leave out one of them");
  }
  if (model.idle && model.objective != "earliness-tardiness") {
    warnings.push_back("--idle is ignored: waiting never pays under " + model.objective);
    model.idle = false;
  }
  if (model.penalty != "linear" &&
      (model.objective == "makespan" || model.objective == "tardy-jobs")) {
    warnings.push_back("--penalty is ignored: " + model.objective + " has none");
    model.penalty = "linear";
  }
}

// It is per unit of time, so it may need finer weights than the file has.
void choose_makespan_weight(const arguments& given, model_choice& model, instance_file& file) {
  const std::string flag = "--makespan-weight";
  if (given.number(flag).value_or(0) == 0) return;
  if (model.objective == "makespan") {
    throw invalid_input(flag +
                        " adds the makespan to another objective; name one with --objective");
  }
  model.makespan_weight = *given.text(flag);
  std::optional<detail::decimal> weight = detail::parse_decimal(model.makespan_weight);
  if (weight) {
    const int shift = (1 - model.degree()) * file.units.time_decimals;
    weight = detail::simplified(weight->digits, weight->places + shift);
  }
  const file_format format = file.format;
  detail::instance_builder shop(std::move(file));
  model.cost_per_tick = shop.scaled(weight, detail::quantity::weight,
                                    [&] { return flag + " " + model.makespan_weight; });
  file = std::move(shop).finish(format);
}

// They are added to a makespan, and so may need a finer unit of time than the file has.
void make_room_for_rejection_costs(const model_choice& model, instance_file& file) {
  int places = 0;
  for (const plant_job& each : file.plant_jobs) {
    const std::int64_t fee = each.rejection_cost.value_or(0);
    places = std::max(places, detail::simplified(fee, file.units.weight_decimals).places);
  }
  if (model.objective != "makespan" || places <= file.units.time_decimals) return;
  const file_format format = file.format;
  detail::instance_builder shop(std::move(file));
  shop.scaled(detail::decimal{1, places}, detail::quantity::time,
              [] { return std::string("the unit of the rejection costs"); });
  file = std::move(shop).finish(format);
}

void list_ignored_data(instance_file& file, const model_choice& model) {
  const instance& shop = file.shop;
  const auto weighted = [&](std::int64_t job::* weight) {
    return std::any_of(shop.jobs().begin(), shop.jobs().end(),
                       [&](const job& each) { return file.units.weight(each.*weight) != "1"; });
  };
  const auto ignored = [&](bool is, const std::string& data, const std::string& flag) {
    if (is) file.warnings.push_back("the " + data + " are ignored under " + flag);
  };
  const std::string objective = "--objective " + model.objective;
  const bool by_due_dates = model.objective != "makespan" && model.objective != "flowtime";
  ignored(shop.has_due_dates() && !by_due_dates, "due dates", objective);
  ignored(model.objective == "makespan" && weighted(&job::tardiness_weight), "weights", objective);
  ignored(model.objective != "earliness-tardiness" && weighted(&job::earliness_weight),
          "earliness weights", objective);
  ignored(shop.has_lags() && model.timing != "exact-lags", "lags", "--timing " + model.timing);
  if (!shop.has_lags() && model.timing == "exact-lags") {
    file.warnings.emplace_back("the file has no lags, so --timing exact-lags is no-wait");
  }
  const auto undated = [](const job& each) { return !each.due; };
  const auto count = std::count_if(shop.jobs().begin(), shop.jobs().end(), undated);
  if (by_due_dates && count > 0) {
    file.warnings.push_back("jobs without a due date count as due at 0: " +
                            std::find_if(shop.jobs().begin(), shop.jobs().end(), undated)->name +
                            (count > 1 ? " and " + std::to_string(count - 1) + " more" : ""));
  }
}

void refuse_overwriting(const arguments& given) {
  std::vector<std::string> names{"FILE"};
  names.insert(names.end(), output_flags.begin(), output_flags.end());
  for (std::size_t i = 1; i < names.size(); ++i) {
    const std::optional<std::string> path = given.text(names[i]);
    for (std::size_t k = 0; path && is_replaceable(*path) && k < i; ++k) {
      if (given.has(names[k]) && same_file(*path, *given.text(names[k]))) {
        throw invalid_input(names[i] + " would overwrite " + names[k] + ", " + *path +
                            "; choose another name");
      }
    }
  }
}

running_plan in_finer_unit(running_plan old, int places) {
  const ticks factor = detail::power_of_ten(places);
  const auto scale = [&](ticks& time) {
    time = std::min(time, limits::total_time / factor) * factor;
  };
  scale(old.now);
  for (planned_operation& each : old.operations) {
    scale(each.start);
    if (each.end) scale(*each.end);
  }
  return old;
}

// The checker names an operation by its start in ticks.
std::string with_own_time(std::string fault, const instance_file& file) {
  const std::string_view words = ": the operation at ";
  if (const std::size_t found = fault.rfind(words); found != std::string::npos) {
    const std::size_t at = found + words.size();
    const std::size_t length = fault.find(' ', at) - at;
    if (const auto start = detail::parse_decimal(fault.substr(at, length))) {
      fault.replace(at, length, detail::when_text(start->digits, file.units, file.calendar));
    }
  }
  return fault;
}

void continue_plan(problem& task, running_plan old) {
  const auto make = [&](const instance& shop) {
    return make_evaluator(task.file, shop, task.model);
  };
  try {
    task.running.emplace(std::in_place, plant_for(task.file, task.model), old, make);
  } catch (const invalid_input& fault) {
    throw invalid_input(with_own_time(fault.what(), task.file));
  }
  task.old = std::move(old);
}

std::string plant_text(const instance_file& file) {
  const auto optional = std::ranges::count_if(
      file.plant_jobs, [](const plant_job& each) { return each.rejection_cost.has_value(); });
  std::vector<std::string> names;
  names.reserve(file.lines.size());
  for (const plant_line& each : file.lines) names.push_back(printable(each.name));
  return (names.empty() ? "" : " on " + detail::count_of(names.size(), "line")) +
         (detail::are_numbered(file.lines) ? "" : " (" + listed(names) + ")") +
         (optional == 0 ? "" : ", of which " + std::to_string(optional) + " may be declined");
}

void describe(const instance_file& file, const model_choice& model) {
  const instance& shop = file.shop;
  const std::string kind =
      shop.has_stages()
          ? detail::message({"stages) with ", detail::machine_names(shop).size(), " machines"})
          : (file.overtaking ? "machines) with overtaking" : "machines)");
  inform(detail::message({"read as ", to_string(file.format), ": ", shop.job_count(), " x ",
                          shop.stage_count(), " (jobs x ", kind, plant_text(file)}));
  for (const std::string& note : file.notes) inform("  " + note);
  inform("model: " + model.text());
  for (const std::string& warning : file.warnings) warn(warning);
}

}  // namespace

std::string model_choice::flags() const {
  return "--objective " + objective + (penalty == "linear" ? "" : " --penalty " + penalty) +
         " --timing " + timing + (idle ? " --idle" : "") +
         (makespan_weight.empty() ? "" : " --makespan-weight " + makespan_weight) +
         term_flags(terms);
}

std::string model_choice::text() const {
  std::vector<std::string> names;
  for (const term_choice& term : terms) {
    if (term.value.empty()) names.push_back(term.field.name());
  }
  return flags() + (names.empty() ? "" : ", with each job's " + listed(names));
}

int model_choice::degree() const {
  if (objective == "tardy-jobs") return 0;
  return penalty == "linear" ? 1 : 2;
}

void problem::require_one_line(const std::string& what) const {
  if (plant) throw unsupported(what + " is for one line without rejection costs or overtaking");
}

units problem::result_units() const {
  return model.terms.empty() ? file.units : contract_penalty::result_units(file, model.degree());
}

std::vector<option> problem_options() {
  return joined(
      {{{.name = "FILE",
         .help =
             "A table (CSV, TSV, xlsx), a JSON instance or a benchmark file; - for standard input.",
         .required = true},
        {"--objective",
         "NAME",
         "By default tardiness if the file has due dates, else makespan.",
         {"makespan", "flowtime", "tardiness", "earliness-tardiness", "tardy-jobs",
          "max-tardiness"}},
        {"--makespan-weight", "W", "Add W times the last completion to any other objective."},
        {"--penalty",
         "NAME",
         "How a job's cost grows with time; linear by default.",
         {"linear", "quadratic"}},
        {"--timing",
         "NAME",
         "By default exact-lags if the file has lags, else standard.",
         {"standard", "no-wait", "exact-lags", "blocking"}},
        {"--idle", "", "Hold jobs back where that saves more earliness than it costs."}},
       term_options(),
       file_options()});
}

problem load_problem(const arguments& given, bool quiet) {
  refuse_overwriting(given);
  instance_file file = load_file(given);
  std::optional<running_plan> old = load_running_plan(given, file);
  const int decimals = file.units.time_decimals;
  model_choice model = choose_model(given, file.shop);
  simplify(model, file.warnings);
  model.terms = choose_terms(given, model, file);
  choose_makespan_weight(given, model, file);
  make_room_for_rejection_costs(model, file);
  list_ignored_data(file, model);
  if (!quiet) describe(file, model);
  problem task = make_problem(std::move(file), std::move(model));
  if (old)
    continue_plan(task, in_finer_unit(std::move(*old), task.file.units.time_decimals - decimals));
  return task;
}

}  // namespace flowshop::cli
