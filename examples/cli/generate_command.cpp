#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include <flowshop/generate/recipes.hpp>
#include <flowshop/generate/taillard.hpp>
#include <flowshop/io/write_csv.hpp>
#include <flowshop/io/write_json.hpp>

#include "command.hpp"
#include "terminal.hpp"

namespace flowshop::cli {
namespace {

std::vector<option> recipe_options() {
  return {{"--jobs", "N", "The number of jobs."},
          {"--machines", "M", "The number of machines."},
          {"--tightness", "T", "Due dates centre on (1 - T) times a bound on the makespan."},
          {"--range", "R", "Due dates spread over R times that bound."},
          {"--max-lag", "L", "The longest lag."},
          {"--max-time", "P", "The longest time."},
          {"--due-factor", "H", "The common due date is H times the larger machine load."}};
}

// Sets each field that the recipe has, and refuses an option for one that it lacks.
template <class Recipe>
Recipe read_recipe(const arguments& given) {
  Recipe recipe;
  std::vector<std::string> taken;
  const auto whole = [&]<class Whole>(const char* name, Whole& field, std::uint64_t least) {
    if (const auto value = given.whole(name, least, limits::value))
      field = static_cast<Whole>(*value);
    taken.emplace_back(name);
  };
  const auto number = [&](const char* name, double& field) {
    field = given.number(name).value_or(field);
    taken.emplace_back(name);
  };
  whole("--jobs", recipe.jobs, 1);
  if constexpr (requires { recipe.machines; }) whole("--machines", recipe.machines, 1);
  if constexpr (requires { recipe.tightness; }) number("--tightness", recipe.tightness);
  if constexpr (requires { recipe.range; }) number("--range", recipe.range);
  if constexpr (requires { recipe.max_lag; }) whole("--max-lag", recipe.max_lag, 0);
  if constexpr (requires { recipe.max_time; }) whole("--max-time", recipe.max_time, 1);
  if constexpr (requires { recipe.due_factor; }) number("--due-factor", recipe.due_factor);
  for (const option& each : recipe_options()) {
    if (given.has(each.name) && std::find(taken.begin(), taken.end(), each.name) == taken.end()) {
      throw invalid_input(each.name + " is not for " + given.text("KIND").value() +
                          ", which takes " + listed(taken));
    }
  }
  return recipe;
}

instance draw(const arguments& given) {
  const std::string kind = given.text("KIND").value();
  if (kind == "taillard") {
    struct size {
      std::size_t jobs = 20;
      std::size_t machines = 5;
    };
    const auto [jobs, machines] = read_recipe<size>(given);
    const std::uint64_t seed = given.whole("--seed", 0, INT64_MAX).value_or(1);
    return taillard_instance(jobs, machines, static_cast<std::int64_t>(seed));
  }
  const std::uint64_t seed = given.whole("--seed").value_or(1);
  if (kind == "makespan") return generate(read_recipe<makespan_recipe>(given), seed);
  if (kind == "weighted-tardiness")
    return generate(read_recipe<weighted_tardiness_recipe>(given), seed);
  if (kind == "common-due-date") return generate(read_recipe<common_due_date_recipe>(given), seed);
  if (kind == "just-in-time") return generate(read_recipe<just_in_time_recipe>(given), seed);
  return generate(read_recipe<exact_lags_recipe>(given), seed);
}

void run_generate(const arguments& given) {
  const std::string path = given.text("--output").value_or("-");
  const std::string kind = extension(path);
  if (kind != ".json" && kind != ".csv" && path != "-") {
    throw invalid_input("--output is " + path + ", and must end in .json or .csv");
  }
  const instance shop = draw(given);
  write_file(path, kind == ".csv" ? instance_csv(shop) : instance_json(shop));
}

}  // namespace

command generate_command() {
  const option kind{.name = "KIND",
                    .help = "The recipe; see below.",
                    .choices = {"taillard", "makespan", "weighted-tardiness", "common-due-date",
                                "just-in-time", "exact-lags"},
                    .required = true};
  const option seed{"--seed", "N", "1 by default. One seed always gives one instance."};
  const option output{"--output", "F", "F.json or F.csv. By default, JSON on standard output."};
  return {.name = "generate",
          .summary = "Write a random instance.",
          .options = joined({{kind}, recipe_options(), {seed, output}}),
          .footer = R"(Kinds, with the options that they take and their defaults:
  taillard            Taillard (1993): --jobs 20 --machines 5
  makespan            Gupta (1976): --jobs 7 --machines 5
  weighted-tardiness  Gupta (1971): --jobs 7 --machines 5
  common-due-date     Gupta, Lauff and Werner: --jobs 20 --max-time 20 --due-factor 0.5
  just-in-time        Schaller and Valente: --jobs 20 --machines 5 --tightness 0.2 --range 0.6
  exact-lags          --jobs 20 --machines 5 --tightness 0.2 --range 0.25 --max-lag 100

Examples:
  flowshop generate taillard --seed 873654221 --output ta001.json
  flowshop generate just-in-time --jobs 50 --machines 10 --output jobs.csv)",
          .run = run_generate};
}

}  // namespace flowshop::cli
