#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <flowshop/io/benchmark/number_lines.hpp>
#include <flowshop/io/benchmark/setup_readers.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/reading/instance_builder.hpp>
#include <flowshop/io/reading/option_text.hpp>
#include <flowshop/model/limits.hpp>

// The published sets. Memory grows with the numbers that are read, never with what a header claims.
namespace flowshop::detail {

struct shop_size {
  std::size_t jobs;
  std::size_t machines;
};

inline shop_size read_size(number_lines& lines) {
  const std::string place = lines.place();
  const std::size_t jobs = lines.whole("the number of jobs");
  const std::size_t machines = lines.whole("the number of machines");
  with_place(place, [&] { check_size(jobs, machines); });
  return {jobs, machines};
}

inline void expect_end(const number_lines& lines) {
  if (lines.at_end()) return;
  lines.fail(in_quotes(lines.line()) +
             " follows the last job; either the sizes at the top are wrong, or this is a section "
             "that this layout does not have, such as set-up times");
}

inline void read_job_row(number_lines& lines, std::size_t machines, job& into,
                         instance_builder& shop) {
  lines.expect_row(machines, "a job's time on each machine");
  into.times.resize(machines);
  for (ticks& time : into.times) time = lines.value(shop, quantity::time, "the time");
}

inline void read_machine_rows(number_lines& lines, shop_size size, instance_builder& shop) {
  for (machine_id k = 0; k < size.machines; ++k) {
    lines.expect_row(size.jobs, "each job's time on a machine");
    for (std::size_t j = 0; j < size.jobs; ++j) {
      if (k == 0) shop.add_job();
      const ticks time = lines.value(shop, quantity::time, "the time");
      shop.jobs[j].times.push_back(time);
    }
  }
}

/// Whether the next lines are a row per job, where Taillard has a row per machine.
inline bool has_job_rows(number_lines lines, shop_size size) {
  if (lines.width() != size.machines) return false;
  lines.next_line();
  return lines.width() != size.jobs;
}

/// What the rows of a matrix are. Two bare numbers above it may be in either order, so the user's
/// word may swap them, and a shop that would not have more jobs than machines gets a warning.
inline row_kind choose_rows(const number_lines& lines, shop_size& size, std::size_t header_width,
                            const read_options& options, instance_builder& shop) {
  const bool bare = header_width <= 2;
  const bool square = size.jobs == size.machines;
  const bool by_job = square ? header_width == 1 : has_job_rows(lines, size);
  const row_kind found = by_job ? row_kind::jobs : row_kind::machines;
  const row_kind rows = options.rows.value_or(found);
  if (bare && rows != found) {
    std::swap(size.jobs, size.machines);
    check_size(size.jobs, size.machines);
  }
  if (bare && !options.rows && size.jobs <= size.machines && size.machines > 1) {
    shop.warnings.push_back((square ? "the matrix is square, and "
                                    : "the sizes at the top may be machines, then jobs, but ") +
                            rows_guess(options, rows));
  } else if (bare || by_job) {
    shop.notes.emplace_back(rows == row_kind::jobs ? "a row per job" : "a row per machine");
  }
  return rows;
}

/// `n m`, on two lines or on one with maybe a seed and bounds, then a row per machine or per job.
/// Lines of text may come between.
inline void read_taillard(number_lines& lines, const read_options& options,
                          instance_builder& shop) {
  lines.skip_prose();
  const std::size_t width = lines.width();
  if (width == 0 || width > 5) lines.expect_row(2, "the numbers of jobs and machines");
  shop_size size = read_size(lines);
  for (std::size_t i = 2; i < width; ++i) lines.whole("the seed or bound", 0);
  if (lower(lines.line()).starts_with("processing times")) lines.next_line();
  if (choose_rows(lines, size, width, options, shop) == row_kind::jobs) {
    while (shop.jobs.size() < size.jobs) read_job_row(lines, size.machines, shop.add_job(), shop);
    return;
  }
  read_machine_rows(lines, size, shop);
}

/// `n` and the number of stages, the equal machines of each, and a row per stage.
inline void read_hybrid(number_lines& lines, instance_builder& shop) {
  lines.expect_row(2, "the numbers of jobs and stages");
  const shop_size size = read_size(lines);
  lines.expect_row(size.machines, "the number of machines at each stage");
  shop.machines.resize(size.machines);
  for (machine& each : shop.machines) each.count = lines.whole("the number of machines");
  read_machine_rows(lines, size, shop);
  shop.overtaking = true;
}

/// `n`, `m`, a row of due dates, a row per job.
inline void read_vallada(number_lines& lines, instance_builder& shop) {
  const shop_size size = read_size(lines);
  lines.expect_row(size.jobs, "the due dates");
  while (shop.jobs.size() < size.jobs) {
    job& added = shop.add_job();
    added.due = lines.value(shop, quantity::due, "the due date");
  }
  for (job& each : shop.jobs) read_job_row(lines, size.machines, each, shop);
}

/// A row of `machine time` pairs per job, with machines from 0 or from 1.
inline void read_pair_rows(number_lines& lines, shop_size size, instance_builder& shop) {
  const std::size_t first = number_lines(lines).whole("the machine", 0) == 0 ? 0 : 1;
  while (shop.jobs.size() < size.jobs) {
    lines.expect_row(2 * size.machines, "a job's pairs of machine and time");
    job& added = shop.add_job();
    added.times.resize(size.machines);
    for (machine_id k = 0; k < size.machines; ++k) {
      if (const std::size_t found = lines.whole("the machine", 0); found != first + k) {
        lines.fail("machine " + std::to_string(found) + " stands where " +
                   std::to_string(first + k) +
                   " should; in a flow shop every job visits the machines in one order");
      }
      added.times[k] = lines.value(shop, quantity::time, "the time");
    }
  }
}

/// `n m`, then those.
inline void read_pairs(number_lines& lines, instance_builder& shop) {
  lines.expect_row(2, "the numbers of jobs and machines");
  read_pair_rows(lines, read_size(lines), shop);
}

/// `n m`, the number of lines, the pairs, and maybe `Duedate` and a date per job.
inline void read_distributed(number_lines& lines, instance_builder& shop) {
  lines.expect_row(2, "the numbers of jobs and machines");
  const shop_size size = read_size(lines);
  lines.expect_row(1, "the number of lines");
  const std::string place = lines.place();
  const std::size_t count = lines.whole("the number of lines");
  with_place(place, [&] { check_line_count(count); });
  shop.lines.resize(count);
  read_pair_rows(lines, size, shop);
  if (lower(lines.line()) != "duedate") return;
  lines.next_line();
  for (job& each : shop.jobs) each.due = lines.value(shop, quantity::due, "the due date");
}

/// A row `release due earliness-weight tardiness-weight`, with -1 for what is not given.
inline void read_reldue_row(number_lines& lines, job& into, instance_builder& shop) {
  lines.expect_row(4, "a job's release, due date and two weights");
  const auto read = [&](auto& field, quantity kind, std::string_view what) {
    if (number_lines(lines).word(what) == "-1") {
      lines.word(what);
    } else {
      field = lines.value(shop, kind, what);
    }
  };
  read(into.release, quantity::time, "the release");
  read(into.due, quantity::due, "the due date");
  read(into.earliness_weight, quantity::weight, "the earliness weight");
  read(into.tardiness_weight, quantity::weight, "the weight");
}

/// Pairs, then maybe the sections `SSD` and `Reldue` and a line `LB x`.
inline void read_vrf(number_lines& lines, instance_builder& shop) {
  read_pairs(lines, shop);
  if (lower(lines.line()) == "ssd") {
    lines.next_line();
    read_setup_matrices(lines, shop);
  }
  if (lower(lines.line()) == "reldue") {
    lines.next_line();
    for (job& each : shop.jobs) read_reldue_row(lines, each, shop);
  }
  if (lines.line().starts_with("LB") && lines.width() == 2) lines.next_line();
}

/// Whether a line `SSD` follows the numbers.
inline bool has_setup_section(number_lines lines) {
  while (lines.starts_with_number()) lines.next_line();
  return lower(lines.line()) == "ssd";
}

/// As `vrf` with its section `SSD`; or `n`, `m`, a row per job and the set-ups.
inline void read_sdst(number_lines& lines, instance_builder& shop) {
  if (has_setup_section(lines)) return read_vrf(lines, shop);
  const shop_size size = read_size(lines);
  while (shop.jobs.size() < size.jobs) read_job_row(lines, size.machines, shop.add_job(), shop);
  read_setup_matrices(lines, shop);
}

inline bool is_orlib_title(std::string_view line) {
  return take_word(line) == "instance" && count_words(line) == 1;
}

/// Moves to the next line `instance NAME`, and says whether there is one.
inline bool find_orlib_title(number_lines& lines) {
  while (!lines.at_end() && !is_orlib_title(lines.line())) lines.next_line();
  return !lines.at_end();
}

/// `instance NAME`, a rule, a line of description, then pairs.
inline void read_orlib(number_lines& lines, instance_builder& shop) {
  if (!find_orlib_title(lines)) lines.fail("no line \"instance NAME\" was found");
  shop.notes.push_back(shown(lines.line(), 60));
  lines.skip_prose();
  if (lines.width() != 2) lines.next_line();  // A description that starts with a number.
  read_pairs(lines, shop);
  if (lines.starts_with_number()) expect_end(lines);
  find_orlib_title(lines);
}

/// `n`, then a row `time earliness-weight tardiness-weight` per job.
inline void read_sch(number_lines& lines, instance_builder& shop) {
  lines.expect_row(1, "the number of jobs");
  const std::string place = lines.place();
  const std::size_t jobs = lines.whole("the number of jobs");
  with_place(place, [&] { check_size(jobs, 1); });
  while (shop.jobs.size() < jobs) {
    lines.expect_row(3, "a job's time and two weights");
    job& added = shop.add_job();
    added.times = {lines.value(shop, quantity::time, "the time")};
    added.earliness_weight = lines.value(shop, quantity::weight, "the earliness weight");
    added.tardiness_weight = lines.value(shop, quantity::weight, "the tardiness weight");
  }
}

/// floor(factor x total time), with the factor to nine decimals: 0.6 x 5 must not round to 2.
inline void set_common_due_date(instance_builder& shop, const read_options& options) {
  const std::optional<double> factor = options.due_factor;
  const std::string name = option_text(options, "due_factor");
  if (!factor) {
    throw invalid_input("this layout has no due dates of its own; give " + name +
                        ", such as 0.2, 0.4, 0.6 or 0.8");
  }
  if (!(*factor >= 0 && *factor <= 8)) throw invalid_input(name + " must be from 0 to 8");
  constexpr std::int64_t one = power_of_ten(limits::decimals);
  const std::int64_t share = std::llround(*factor * one);
  ticks total = 0;
  for (const job& each : shop.jobs) add_time(total, each.times.front());
  for (job& each : shop.jobs) each.due = (total / one * share) + (total % one * share / one);
}

/// The number of jobs of a `wt` file, which has no header but always 125 instances.
inline std::size_t wt_job_count(number_lines lines) {
  constexpr std::size_t per_job = 375;
  std::size_t words = 0;
  for (; !lines.at_end(); lines.next_line()) words += lines.width();
  if (words == 0 || words % per_job != 0) {
    lines.fail("the file ends after " + count_of(words, "number") +
               ", which are not 125 instances of times, weights and due dates; is it cut off?");
  }
  check_size(words / per_job, 1);
  return words / per_job;
}

/// All times, all weights, all due dates.
inline void read_wt(number_lines& lines, std::size_t jobs, instance_builder& shop) {
  while (shop.jobs.size() < jobs) shop.add_job();
  for (job& each : shop.jobs) each.times = {lines.value(shop, quantity::time, "the time")};
  for (job& each : shop.jobs) {
    each.tardiness_weight = lines.value(shop, quantity::weight, "the weight");
  }
  for (job& each : shop.jobs) each.due = lines.value(shop, quantity::due, "the due date");
}

inline void check_index(const read_options& options, std::size_t count) {
  const std::size_t index = options.index;
  if (index >= 1 && index <= count) return;
  throw invalid_input(option_text(options, "index") + " is " + std::to_string(index) +
                      ", but the file holds " + count_of(count, "instance") + ", numbered from 1");
}

inline bool starts_instance(std::string_view line) {
  return is_orlib_title(line) || lower(line.substr(0, 40)).starts_with("number of jobs");
}

/// Reads all instances, so that a damaged file is refused whichever is asked for.
template <class ReadOne>
instance_builder read_chosen(number_lines& lines, const read_options& options,
                             std::size_t stated_count, const ReadOne& read_one) {
  instance_builder chosen;
  std::size_t count = 0;
  while (stated_count > 0 ? count < stated_count : count == 0 || !lines.at_end()) {
    number_lines ahead = lines;
    ahead.skip_prose();
    if (count > 0 && stated_count == 0 && ahead.at_end() && !starts_instance(lines.line())) break;
    instance_builder shop;
    read_one(lines, shop);
    if (++count == options.index) chosen = std::move(shop);
  }
  expect_end(lines);
  check_index(options, count);
  if (count > 1) {
    chosen.notes.push_back("instance " + std::to_string(options.index) + " of " +
                           std::to_string(count) + " (" + option_text(options, "index") + ")");
  }
  return chosen;
}

inline instance_builder read_benchmark(std::string_view text, file_format format,
                                       const read_options& options) {
  number_lines lines(text);
  if (format == file_format::taillard) {
    const bool bare = lines.starts_with_number() && lines.width() <= 2;
    return read_chosen(
        lines, options, bare ? 1 : 0,
        [&](number_lines& from, instance_builder& shop) { read_taillard(from, options, shop); });
  }
  if (format == file_format::orlib) return read_chosen(lines, options, 0, read_orlib);
  if (format == file_format::wtsds) return read_chosen(lines, options, 1, read_wtsds);
  lines.skip_prose();
  if (format == file_format::sdst) return read_chosen(lines, options, 1, read_sdst);
  if (format == file_format::vallada) return read_chosen(lines, options, 1, read_vallada);
  if (format == file_format::vrf) return read_chosen(lines, options, 1, read_vrf);
  if (format == file_format::distributed) return read_chosen(lines, options, 1, read_distributed);
  if (format == file_format::hybrid) return read_chosen(lines, options, 1, read_hybrid);
  if (format == file_format::wt) {
    const std::size_t jobs = wt_job_count(lines);
    return read_chosen(lines, options, 0, [&](number_lines& from, instance_builder& shop) {
      read_wt(from, jobs, shop);
    });
  }
  const std::size_t count = lines.whole("the number of instances");
  instance_builder shop = read_chosen(lines, options, count, read_sch);
  set_common_due_date(shop, options);
  return shop;
}

}  // namespace flowshop::detail
