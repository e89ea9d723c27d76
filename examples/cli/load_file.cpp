#include <algorithm>
#include <string_view>

#include <flowshop/ext/json.hpp>
#ifdef FLOWSHOP_CLI_XLSX
#include <flowshop/ext/xlsx.hpp>
#endif
#include <flowshop/io/read.hpp>
#include <flowshop/io/read_plan.hpp>
#include <flowshop/io/read_running_plan.hpp>
#include <flowshop/io/read_sequence.hpp>

#include "line_flags.hpp"
#include "problem.hpp"
#include "terminal.hpp"
#include "terms.hpp"

namespace flowshop::cli {
namespace {

// The names of an enumeration's values, from the first to `last`.
template <class Enum>
std::vector<std::string> names_up_to(Enum last) {
  std::vector<std::string> names;
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    names.emplace_back(to_string(static_cast<Enum>(i)));
  }
  return names;
}

template <class Enum>
std::optional<Enum> find_value(const std::string& name, Enum last) {
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    if (to_string(static_cast<Enum>(i)) == name) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

std::pair<std::string, column_role> parse_column(const std::string& text) {
  const std::size_t cut = text.rfind('=');
  const std::string name = text.substr(cut + 1);
  const auto role = find_value(name == "weight" ? "tardiness-weight" : name, detail::last_role);
  if (cut == std::string::npos || !role) {
    throw invalid_input("--column is \"" + text + "\", and must be HEADER=ROLE, with one of: " +
                        listed(names_up_to(detail::last_role)));
  }
  return {text.substr(0, cut), *role};
}

// The flag for a member of `read_options`, for the library's messages.
std::string flag_text(std::string_view member, std::string_view value) {
  std::string flag = "--" + std::string(member == "columns" ? "column" : member);
  std::replace(flag.begin(), flag.end(), '_', '-');
  return value.empty() ? flag : flag.append(" ").append(value);
}

std::optional<date_order> read_date_order(const arguments& given) {
  const auto order = given.text("--date-order");
  if (!order) return std::nullopt;
  return *order == "dmy" ? date_order::dmy : date_order::mdy;
}

void add_calendar(const arguments& given, read_options& options,
                  std::vector<std::string>& warnings) {
  options.date_order = read_date_order(given);
  if (const auto start = given.text("--start")) {
    options.start = detail::with_place("--start", [&] {
      return detail::read_moment(*start, detail::day_edge::beginning, options, &warnings);
    });
  }
  if (const auto unit = given.text("--unit")) {
    options.unit = detail::unit_named(detail::lower(*unit));
    if (options.unit) return;
    throw invalid_input(
        "--unit is \"" + *unit +
        "\", and must be one of: milliseconds, seconds, minutes, hours, days, weeks");
  }
}

void refuse_overwrite(const arguments& given, const char* flag, const std::string& path) {
  for (const std::string name : output_flags) {
    if (given.has(name) && is_replaceable(path) && same_file(path, *given.text(name))) {
      throw invalid_input(
          detail::message({name, " would overwrite ", flag, ", ", path, "; choose another name"}));
    }
  }
}

void add_tables(const arguments& given, read_options& options) {
  for (const std::string& text : given.all("--changeovers")) {
    options.changeovers.push_back(file_exists(text) ? std::pair(std::string(), text)
                                                    : machine_and_value(text));
    refuse_overwrite(given, "--changeovers", options.changeovers.back().second);
  }
  options.routings = given.text("--routings");
  if (options.routings) refuse_overwrite(given, "--routings", *options.routings);
}

#ifndef FLOWSHOP_CLI_XLSX
std::unique_ptr<detail::workbook> xlsx_reader(std::string_view /*bytes*/) {
  throw invalid_input(
      "this is a workbook, and this program was built without libzip and pugixml; save the sheet "
      "as CSV");
}
#endif

}  // namespace

std::vector<option> file_options() {
  const std::vector<option> own{
      {.name = "--format",
       .value = "NAME",
       .help = "The file's layout, detected by default.",
       .choices = names_up_to(detail::last_format)},
      {"--lines", "N", "The jobs are shared among N equal lines."},
      {"--index", "K", "Which instance of a file that holds several, from 1."},
      {"--sheet", "NAME", "A workbook's sheet, or its number; by default the first with jobs."},
      {"--routings", "F", "The times of the orders' products, in a file or in another sheet."},
      {"--due-factor", "H", "For sch files: the common due date is H times the total time."},
      {.name = "--rows",
       .value = "NAME",
       .help = "What the rows of a table or a matrix are, where the file does not show it.",
       .choices = names_up_to(row_kind::machines)},
      {.name = "--column",
       .value = "HEADER=ROLE",
       .help = "Says what a table's column holds; may be repeated. HEADER may be the column's "
               "number. Roles: " +
               listed(names_up_to(detail::last_role)) + ".",
       .repeats = true},
      {.name = "--decimal-mark",
       .value = "NAME",
       .help = "For a table that does not show it.",
       .choices = {"point", "comma"}},
      {"--start", "DATE", "Time 0, as in 2027-03-04T06:00. Due dates may then be dates."},
      {"--unit", "NAME", "The unit of time, such as minutes or hours; by default the headers'."},
      {.name = "--date-order",
       .value = "NAME",
       .help = "For dates such as 04/03/2027, where the table does not show it.",
       .choices = {"dmy", "mdy"}}};
  return joined({own, line_options()});
}

instance_file load_file(const arguments& given) {
  read_options options{
      .format = find_value(given.text("--format").value_or(""), detail::last_format),
      .index = given.whole("--index", 1).value_or(1),
      .due_factor = given.number("--due-factor"),
      .json = json_reader,
      .rows = find_value(given.text("--rows").value_or(""), row_kind::machines),
      .spell = flag_text,
      .xlsx = xlsx_reader,
      .sheet = given.text("--sheet"),
      .plants = true,
      .lines = given.whole("--lines", 1, limits::lines),
      .other_columns = given.has("--work-list")};
  for (const std::string& text : given.all("--column")) {
    options.columns.push_back(parse_column(text));
  }
  if (const auto mark = given.text("--decimal-mark")) {
    options.decimal_mark = *mark == "comma" ? ',' : '.';
  }
  std::vector<std::string> warnings;
  add_calendar(given, options, warnings);
  add_tables(given, options);
  instance_file file = read_instance(*given.text("FILE"), options);
  for (const std::string& each : warnings) file.warnings.push_back("--start " + each);
  return with_term_flags(given, with_line_flags(given, options, std::move(file)));
}

std::vector<job_id> load_sequence(const arguments& given, const std::string& name,
                                  const instance& shop) {
  const std::string text = *given.text(name);
  try {
    return parse_sequence(shop, text);
  } catch (const invalid_input& fault) {
    const bool file = text == "-" || text.ends_with(".json") || text.ends_with(".csv");
    if (!file && !file_exists(text)) throw invalid_input(name + ": " + fault.what());
  }
  return read_sequence(shop, text, json_sequence_reader);
}

std::optional<running_plan> load_running_plan(const arguments& given, instance_file& file) {
  if (given.has("--continue") != given.has("--now")) {
    throw invalid_input(
        "--continue and --now go together: the old plan, and the time that it has reached");
  }
  if (!given.has("--continue")) return std::nullopt;
  return read_running_plan(file, *given.text("--continue"), *given.text("--now"),
                           json_timetable_reader,
                           {.spell = flag_text, .date_order = read_date_order(given)});
}

plan load_plan(const arguments& given, const std::string& name, const instance_file& file) {
  return read_plan(plant_of(file, file.units.weight_decimals), *given.text(name), json_plan_reader);
}

}  // namespace flowshop::cli
