#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <flowshop/ext/json.hpp>
#include <flowshop/io.hpp>

// One function per parser. Any input must be read or refused with a `flowshop::error`, and what was
// read must survive being written and read again. Anything else throws `std::logic_error`.
namespace fuzz {

inline void require(bool holds, const std::string& text) {
  if (!holds) throw std::logic_error("this does not read back:\n" + text);
}

inline std::optional<flowshop::instance_file> try_to_read(std::string_view bytes,
                                                          const flowshop::read_options& options) {
  try {
    flowshop::read_options with_plants = options;
    with_plants.plants = true;
    return flowshop::parse_instance(bytes, with_plants);
  } catch (const flowshop::error&) {
    return std::nullopt;
  }
}

template <class Write>
void read_and_rewrite(std::string_view bytes, const flowshop::read_options& options,
                      const Write& write) {
  const auto file = try_to_read(bytes, options);
  if (!file) return;
  const std::string text = write(*file);
  const auto again = try_to_read(text, {.json = flowshop::json_reader});
  require(again && again->shop == file->shop && again->units == file->units &&
              again->terms == file->terms && again->calendar == file->calendar &&
              again->lines == file->lines && again->plant_jobs == file->plant_jobs,
          text);
}

/// The length of the input picks the options, so that every input is a file as it stands.
inline void table(std::string_view bytes) {
  flowshop::read_options options{.format = flowshop::file_format::csv};
  const std::size_t choice = bytes.size();
  if (choice % 5 == 0) options.decimal_mark = choice % 2 == 0 ? ',' : '.';
  if (choice % 7 < 2) options.rows = static_cast<flowshop::row_kind>(choice % 7);
  if (choice % 3 == 0) {
    options.columns.emplace_back(std::to_string(1 + (choice % 4)),
                                 static_cast<flowshop::column_role>(choice / 12 % 25));
  }
  read_and_rewrite(bytes, options, [](const flowshop::instance_file& file) {
    return file.shop.has_setups() || !file.shop.families().empty() || file.is_plant()
               ? instance_file_json(file)
               : instance_file_csv(file);
  });
}

inline flowshop::read_options dated(std::size_t choice) {
  using namespace std::chrono_literals;
  flowshop::read_options options{.start = std::chrono::local_days(2027y / 3 / 4) + 6h};
  if (choice % 4 != 0) options.unit = flowshop::detail::time_units.at(choice / 4 % 6).length;
  if (choice % 5 < 2) options.date_order = static_cast<flowshop::date_order>(choice % 5);
  return options;
}

/// A table with dates, shifts, days off and changeovers or routings, between form feeds.
inline void order_book(std::string_view bytes) {
  namespace detail = flowshop::detail;
  const std::string_view jobs = detail::take_until(bytes, '\f');
  const flowshop::read_options options = dated(jobs.size());
  read_and_rewrite(jobs, options, flowshop::instance_file_json);
  const std::string_view shifts = detail::take_until(bytes, '\f');
  const std::string_view days_off = detail::take_until(bytes, '\f');
  const auto file = flowshop::parse_instance("job,X (min),Y (min)\nA,5,0.5\nB,90,1", dated(0));
  try {
    static_cast<void>(with_shifts(file, shifts, days_off, options));
  } catch (const flowshop::error&) {  // NOLINT(bugprone-empty-catch): a refusal is in order.
  }
  try {
    detail::instance_builder shop(file);
    const detail::table_source source{detail::cell_grid(bytes)};
    detail::changeover_table table(source, options, shop);
    if (table.select("X")) table.add_to(shop.machines[0], {"A", "B"});
  } catch (const flowshop::error&) {  // NOLINT(bugprone-empty-catch)
  }
  try {
    const detail::table_source routings{detail::cell_grid(bytes)};
    detail::read_tables({detail::cell_grid(jobs)}, &routings, options);
  } catch (const flowshop::error&) {  // NOLINT(bugprone-empty-catch)
  }
}

/// Detection, and each published layout.
inline void benchmark(std::string_view bytes) {
  using enum flowshop::file_format;
  try_to_read(bytes, {});
  for (const flowshop::file_format format :
       {taillard, vallada, vrf, orlib, sch, wt, sdst, wtsds, distributed}) {
    flowshop::read_options options{.format = format, .index = 1 + (bytes.size() % 2)};
    if (bytes.size() % 3 == 0) options.rows = static_cast<flowshop::row_kind>(bytes.size() / 6 % 2);
    if (format == sch) options.due_factor = 0.6;
    try_to_read(bytes, options);
  }
}

inline void json(std::string_view bytes) {
  read_and_rewrite(bytes, {.format = flowshop::file_format::json, .json = flowshop::json_reader},
                   flowshop::instance_file_json);
}

inline void sequence(std::string_view bytes) {
  static const flowshop::instance shop({{.times = {1}, .name = "A"},
                                        {.times = {1}, .name = "B"},
                                        {.times = {1}, .name = "=C, \"D\""}});
  try {
    flowshop::detail::plan_in_file({shop, 2}, bytes, flowshop::json_plan_reader);
  } catch (const flowshop::error&) {  // NOLINT(bugprone-empty-catch): a refusal is in order.
  }
  std::vector<flowshop::job_id> order;
  try {
    order = flowshop::detail::sequence_in_file(shop, bytes, flowshop::json_sequence_reader);
  } catch (const flowshop::error&) {
    return;
  }
  const std::string text = flowshop::sequence_text(shop, order);
  require(flowshop::parse_sequence(shop, text) == order, text);
}

}  // namespace fuzz
