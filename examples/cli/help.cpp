#include "command.hpp"

// The help is laid out here, since CLI11's versions differ in how they wrap it.

namespace flowshop::cli {
namespace {

constexpr const char* help_flags = "-h,--help";
constexpr const char* help_about_help = "Print this help.";

}  // namespace

std::string help_row(const std::string& term, const std::string& text) {
  constexpr std::size_t column = 28;
  constexpr std::size_t width = 100;
  std::string row = "  " + term;
  row +=
      row.size() < column ? std::string(column - row.size(), ' ') : "\n" + std::string(column, ' ');
  return row + wrapped(text, width - column, column) + "\n";
}

std::string program_help(const std::string& name, const std::vector<command>& commands) {
  std::string text = "Sequences jobs through a line of machines.\nUsage: " + name +
                     " COMMAND [OPTIONS]\n\nCommands:\n";
  for (const command& each : commands) text += help_row(each.name, each.summary);
  return text + "\nOptions:\n" + help_row(help_flags, help_about_help) +
         help_row("--version", "Print the version.") + "\nExamples:\n  " + name +
         " solve jobs.csv --gantt plan.svg\n  " + name + " solve --help\n";
}

std::string command_help(const std::string& name, const command& chosen) {
  std::string usage = "Usage: " + name + " " + chosen.name + " [OPTIONS]";
  std::string positionals;
  std::string options = help_row(help_flags, help_about_help);
  for (const option& each : chosen.options) {
    const std::string term = each.name + (each.value.empty() ? "" : " " + each.value);
    const std::string choices =
        each.choices.empty() ? "" : " One of: " + listed(each.choices) + ".";
    const bool named = each.name.starts_with('-');
    if (each.required || !named) usage += each.required ? " " + term : " [" + term + "]";
    (named ? options : positionals) += help_row(term, each.help + choices);
  }
  return chosen.summary + "\n" + usage + "\n" +
         (positionals.empty() ? "" : "\nArguments:\n" + positionals) + "\nOptions:\n" + options +
         (chosen.footer.empty() ? "" : "\n" + chosen.footer + "\n");
}

}  // namespace flowshop::cli
