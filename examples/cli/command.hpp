#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace flowshop::cli {

// NOLINTBEGIN(readability-redundant-member-init): the braces keep -Wextra quiet for callers.

/// An option of a command or a search.
struct option {
  std::string name;     ///< "--seed", or "FILE" for one that is given by its position.
  std::string value{};  ///< What the help calls its value. Empty for a flag.
  std::string help{};
  std::vector<std::string> choices{};  ///< If there are any, no other value is accepted.
  bool required = false;
  bool repeats = false;
};

/// What the user gave, by the options' names. A value of the wrong kind throws `invalid_input`.
class arguments {
 public:
  void add(const std::string& name, const std::string& value) { values_[name].push_back(value); }

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
  /// A whole number from `least` to `most`.
  [[nodiscard]] std::optional<std::uint64_t> whole(const std::string& name, std::uint64_t least = 0,
                                                   std::uint64_t most = UINT64_MAX) const;
  /// A finite number, 0 or more.
  [[nodiscard]] std::optional<double> number(const std::string& name) const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

/// The answer is written, but misses deadlines.
class missed_deadlines : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct command {
  std::string name;
  std::string summary{};
  std::vector<option> options{};
  /// The end of its help, printed as it is: examples, mostly.
  std::string footer{};
  /// Reports a failure by throwing `flowshop::error`.
  std::function<void(const arguments&)> run{};
};

// NOLINTEND(readability-redundant-member-init)

command solve_command();
command evaluate_command();
command bound_command();
command export_command();
command generate_command();

/// Parses the command line and runs the command that it names. Returns the exit code: 2 after a
/// `flowshop::error` or a mistake in the command line, 3 after `missed_deadlines`, 1 after any
/// other failure.
int run_program(const std::string& name, const std::vector<command>& commands, int argc,
                const char* const* argv);

/// What --help prints for the program called `name`, and for one of its commands.
std::string program_help(const std::string& name, const std::vector<command>& commands);
std::string command_help(const std::string& name, const command& chosen);

/// A term and its explanation, in the two columns of the help.
std::string help_row(const std::string& term, const std::string& text);

/// The lists, one after the other.
std::vector<option> joined(const std::vector<std::vector<option>>& lists);

/// "a, b, c".
std::string listed(const std::vector<std::string>& words);

/// `text` in lines of at most `width` characters, all but the first indented by `indent`.
std::string wrapped(const std::string& text, std::size_t width, std::size_t indent = 0);

}  // namespace flowshop::cli
