#include <algorithm>
#include <csignal>
#include <exception>
#include <new>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <flowshop/model/error.hpp>
#include <flowshop/version.hpp>

#include "command.hpp"
#include "terminal.hpp"

namespace flowshop::cli {
namespace {

constexpr int bad_input = 2;
constexpr int not_feasible = 3;

void declare(CLI::App& parser, const option& each) {
  if (each.value.empty() && each.name.starts_with('-')) {
    parser.add_flag(each.name)->disable_flag_override();
    return;
  }
  CLI::Option* declared = parser.add_option(each.name);
  declared->required(each.required);
  if (each.repeats) declared->take_all();
}

[[noreturn]] void refuse(const std::string& mistake, const std::vector<std::string>& right) {
  throw invalid_input(mistake + "; use one of: " + listed(right));
}

void refuse_leftovers(const CLI::App& parser, const command& chosen) {
  std::vector<std::string> names;
  for (const option& each : chosen.options) {
    if (each.name.starts_with('-')) names.push_back(each.name);
  }
  const std::vector<std::string> left = parser.remaining();
  for (const std::string& word : left) {
    if (word.starts_with('-') && word != "--")
      refuse(chosen.name + " has no option " + word, names);
  }
  if (!left.empty() && left.back() != "--") {
    throw invalid_input("\"" + left.back() +
                        "\" is one argument too many; quote a value with spaces");
  }
}

arguments collect(const CLI::App& parser, const command& chosen) {
  refuse_leftovers(parser, chosen);
  arguments given;
  for (const option& each : chosen.options) {
    for (const std::string& value : parser.get_option(each.name)->results()) {
      const std::vector<std::string>& choices = each.choices;
      if (!choices.empty() && std::find(choices.begin(), choices.end(), value) == choices.end()) {
        refuse(each.name + " cannot be \"" + value + "\"", choices);
      }
      given.add(each.name, value);
    }
  }
  return given;
}

void parse_and_run(const std::string& name, const std::vector<command>& commands, int argc,
                   const char* const* argv) {
  CLI::App app("", name);
  app.allow_extras();
  app.require_subcommand(0, 1);
  app.set_version_flag("--version", name + " " + std::to_string(version_major) + "." +
                                        std::to_string(version_minor) + "." +
                                        std::to_string(version_patch));
  std::vector<std::string> names;
  for (const command& each : commands) {
    CLI::App* parser = app.add_subcommand(each.name);
    for (const option& declared : each.options) declare(*parser, declared);
    names.push_back(each.name);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion& request) {
    return print(std::string(request.what()) + "\n");
  } catch (const CLI::CallForHelp&) {
    for (const command& each : commands) {
      if (app.got_subcommand(each.name)) return print(command_help(name, each));
    }
    return print(program_help(name, commands));
  } catch (const CLI::ParseError& mistake) {
    for (const command& each : commands) refuse_leftovers(*app.get_subcommand(each.name), each);
    throw invalid_input(std::string(mistake.what()) + "; see --help");
  }
  if (!app.remaining().empty()) refuse("\"" + app.remaining().front() + "\" is no command", names);
  for (const command& each : commands) {
    if (app.got_subcommand(each.name))
      return each.run(collect(*app.get_subcommand(each.name), each));
  }
  refuse("a command is needed (see --help)", names);
}

}  // namespace

int run_program(const std::string& name, const std::vector<command>& commands, int argc,
                const char* const* argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A quota then fails the write, and does not end the program.
  try {
    parse_and_run(name, commands, argc, argv);
    return 0;
  } catch (const error& fault) {
    inform(std::string("error: ") + fault.what());
    return bad_input;
  } catch (const missed_deadlines& outcome) {
    inform(outcome.what());
    return not_feasible;
  } catch (const std::bad_alloc&) {
    inform("error: out of memory");
  } catch (const std::exception& fault) {
    inform(std::string("internal error: ") + fault.what());
  }
  return 1;
}

}  // namespace flowshop::cli
