#include "line_flags.hpp"

#include <algorithm>
#include <string_view>

#include <flowshop/io/notation/dates.hpp>
#include <flowshop/io/reading/instance_builder.hpp>
#include <flowshop/io/shifts.hpp>

namespace flowshop::cli {
namespace {

using detail::instance_builder;

// Calls `apply(machine, value)` for each use of `flag`. Those for all machines come first, so that
// a machine's own has the last word.
template <class Apply>
void for_each_machine(const arguments& given, const std::string& flag, instance_builder& shop,
                      const Apply& apply) {
  for (const bool for_all : {true, false}) {
    for (const std::string& text : given.all(flag)) {
      const std::pair<std::string, std::string> parts = machine_and_value(text);
      if (parts.first.empty() != for_all) continue;
      detail::with_place(detail::message({flag, " ", text}), [&] {
        for (machine* each : shop.machines_named(parts.first)) apply(*each, parts.second, for_all);
      });
    }
  }
}

std::optional<std::size_t> parse_buffer(const std::string& text) {
  if (text == "unlimited") return std::nullopt;
  std::string_view rest = text;
  const std::optional<unsigned> places = detail::take_count(rest, 1, 9);
  if (places && rest.empty()) return *places;
  throw invalid_input("a buffer is a whole number of places from 0 on, or \"unlimited\"");
}

// Numbers FROM-TO or FROM..TO, or a period of the calendar.
void add_break(instance_builder& shop, machine& station, std::string_view text,
               const read_options& options) {
  const auto describe = [&] { return "the break " + detail::in_quotes(text); };
  const std::string_view joint = detail::contains(text, "..") ? ".." : "-";
  if (const std::size_t cut = text.find(joint); cut != std::string_view::npos) {
    const auto from = detail::parse_decimal(detail::trim(text.substr(0, cut)));
    const auto to = detail::parse_decimal(detail::trim(text.substr(cut + joint.size())));
    if (from && to) return shop.add_break(station, *from, *to, describe);
  }
  if (!detail::parse_date(text.substr(0, text.find("..")))) {
    throw invalid_input(describe() +
                        " must be two times, as in 480-540, or with --start two dates, " +
                        "as in 2027-03-04T12:00..13:00; --shifts takes what comes every day");
  }
  if (!shop.start) throw invalid_input(describe() + " is a date; " + detail::start_advice(options));
  const auto [from, to] = detail::read_period(text, options, &shop.warnings);
  shop.add_break(station, shop.time_of(from, detail::rounding::up),
                 shop.time_of(to, detail::rounding::down), describe);
}

instance_file with_machine_flags(const arguments& given, const read_options& options,
                                 instance_file file) {
  const file_format format = file.format;
  instance_builder shop(std::move(file));
  shop.overtaking = shop.overtaking || given.has("--overtaking");
  if (given.has("--count")) shop.plant_jobs.resize(shop.jobs.size());
  for_each_machine(given, "--count", shop, [](machine& each, std::string_view text, bool) {
    each.count = detail::take_count(text, 1, 9).value_or(0);
    if (each.count == 0 || !text.empty())
      throw invalid_input("it must be a whole number from 1 on");
  });
  for (const char* flag : {"--breaks", "--resumes", "--shifts", "--days-off"}) {
    for (const std::string& text : given.all(flag)) shop.single_out(machine_and_value(text).first);
  }
  for_each_machine(given, "--buffer", shop, [&](machine& each, const std::string& text, bool all) {
    const std::optional<std::size_t> places = parse_buffer(text);
    const auto ends_with_it = [&](const plant_line& line) {
      return !line.machines.empty() && &each == &line.machines.back();
    };
    const bool last =
        &each == &shop.machines.back() || std::ranges::any_of(shop.lines, ends_with_it);
    if (!all || !last) each.buffer = places;
  });
  for_each_machine(given, "--resumes", shop, [](machine& each, const std::string& text, bool) {
    if (text != "yes" && text != "no") throw invalid_input("it must be yes or no");
    each.resumes = text == "yes";
  });
  for_each_machine(given, "--breaks", shop, [&](machine& each, std::string_view list, bool) {
    do {
      add_break(shop, each, detail::trim(detail::take_until(list, ',')), options);
    } while (!list.empty());
  });
  for (const std::string& name : given.all("--no-idle")) {
    detail::with_place("--no-idle " + name, [&] {
      for (machine* each : shop.machines_named(name == "all" ? "" : name)) each->no_idle = true;
    });
  }
  return std::move(shop).finish(format);
}

std::string all_of(const arguments& given, const std::string& flag) {
  std::string text;
  for (const std::string& each : given.all(flag)) {
    if (detail::trim(each).empty()) throw invalid_input(flag + " is empty");
    text += (text.empty() ? "" : "\n") + each;
  }
  return text;
}

}  // namespace

std::vector<option> line_options() {
  const auto repeated = [](const char* name, const char* value, const char* help) {
    return option{.name = name, .value = value, .help = help, .repeats = true};
  };
  return {
      repeated("--changeovers", "[M=]F",
               "A matrix or a list of set-ups between families or jobs, in a file or a sheet. "
               "This and the next five hold for machine M or for all, and may be repeated."),
      repeated("--buffer", "[M=]N", "How many jobs can wait after a machine; 0 is blocking."),
      repeated("--breaks", "[M=]FROM-TO,...",
               "Times without work. With --start also dates: 2027-03-04T12:00..13:00."),
      repeated("--resumes", "[M=]no", "An operation must fit between two breaks."),
      repeated("--shifts", "[M=]HOURS",
               "With --start: all other time is a break. \"Mon-Fri 06:00-14:00; Sat 6-10\", and "
               "for an extra shift \"2027-03-14 6-10\"."),
      repeated("--days-off", "[M=]DATE,FROM..TO", "With --start: days without work."),
      repeated("--no-idle", "M|all", "The machine never pauses once it has begun."),
      repeated("--count", "[M=]N", "N equal machines stand side by side: \"M 1\", \"M 2\", ..."),
      {"--overtaking", "", "Each machine may have an order of its own."}};
}

std::pair<std::string, std::string> machine_and_value(const std::string& text) {
  const std::size_t cut = text.find('=');
  if (cut == std::string::npos) return {"", text};
  return {text.substr(0, cut), text.substr(cut + 1)};
}

instance_file with_line_flags(const arguments& given, const read_options& options,
                              instance_file file) {
  if (given.has("--buffer") || given.has("--breaks") || given.has("--resumes") ||
      given.has("--no-idle") || given.has("--count") || given.has("--overtaking") ||
      given.has("--shifts") || given.has("--days-off")) {
    file = with_machine_flags(given, options, std::move(file));
  }
  if (given.has("--shifts") || given.has("--days-off")) {
    file = with_shifts(std::move(file), all_of(given, "--shifts"), all_of(given, "--days-off"),
                       options);
  }
  if (given.has("--resumes") && !file.shop.has_breaks()) {
    file.warnings.emplace_back("--resumes changes nothing: there are no breaks");
  }
  return file;
}

}  // namespace flowshop::cli
