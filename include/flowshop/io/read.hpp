#pragma once

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include <flowshop/io/benchmark/readers.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/notation/encoding.hpp>
#include <flowshop/io/plant_file.hpp>
#include <flowshop/io/reading/detect_format.hpp>
#include <flowshop/io/reading/instance_builder.hpp>
#include <flowshop/io/reading/option_text.hpp>
#include <flowshop/io/reading/plan_start.hpp>
#include <flowshop/io/table/setups.hpp>
#include <flowshop/io/table/spaced_text.hpp>
#include <flowshop/io/table/table_reader.hpp>
#include <flowshop/io/table/workbook.hpp>
#include <flowshop/model/error.hpp>

namespace flowshop {

/// The largest inputs that are accepted.
namespace limits {
/// The size of a file that is read.
inline constexpr std::size_t file_bytes = std::size_t{1} << 30U;
}  // namespace limits

namespace detail {

inline void check_file_size(std::size_t bytes) {
  if (bytes > limits::file_bytes) throw limit_exceeded("the file is past the limit of 1 GiB");
}

[[noreturn]] inline void refuse_unreadable() {
  throw invalid_input("cannot read it: " + std::generic_category().message(errno));
}

inline std::string read_all(std::FILE* file) {
  std::string bytes;
  std::array<char, 16384> block{};
  while (std::feof(file) == 0) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file);
    if (std::ferror(file) != 0) refuse_unreadable();
    // The size is asked for after a read has succeeded, since a folder claims to be huge.
    if (const long here = bytes.empty() ? std::ftell(file) : -1;
        here > 0 && std::fseek(file, 0, SEEK_END) == 0) {
      const auto rest = static_cast<std::size_t>(std::max(std::ftell(file) - here, 0L));
      check_file_size(count + rest);
      bytes.reserve(count + rest);
      if (std::fseek(file, here, SEEK_SET) != 0) refuse_unreadable();
    }
    check_file_size(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  return bytes;
}

/// Calls `parse` with the bytes at `path`, and names the file in what either throws.
template <class Parse>
auto parse_file(const std::string& path, const Parse& parse) {
  if (path == "-") return with_place("standard input", [&] { return parse(read_all(stdin)); });
  return with_place(printable(path), [&] {
    const auto close = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
    const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
    if (!file) refuse_unreadable();
    return parse(read_all(file.get()));
  });
}

inline void refuse_unused(const read_options& options, file_format format) {
  const auto only_for = [&](bool given, std::string_view member, file_format wanted) {
    if (!given || format == wanted) return;
    if (format == file_format::xlsx && wanted == file_format::csv) return;
    throw invalid_input(option_text(options, member) + " is for " +
                        option_text(options, "format", to_string(wanted)) +
                        ", but this file was read as " + std::string(to_string(format)));
  };
  only_for(options.due_factor.has_value(), "due_factor", file_format::sch);
  only_for(!options.columns.empty(), "columns", file_format::csv);
  only_for(options.decimal_mark && options.changeovers.empty(), "decimal_mark", file_format::csv);
  only_for(options.routings.has_value(), "routings", file_format::csv);
  only_for(options.sheet.has_value(), "sheet", file_format::xlsx);
  only_for(options.rows == row_kind::machines && format != file_format::taillard, "rows",
           file_format::csv);
  if (is_one_of(to_string(format), "csv|json|xlsx")) check_index(options, 1);
  if (options.unit) unit_name(*options.unit);
}

/// Null for any other file.
inline std::unique_ptr<workbook> open_workbook(std::string_view bytes,
                                               const read_options& options) {
  if (!is_archive(bytes) || is_open_document(bytes)) return nullptr;
  if (options.xlsx == nullptr) {
    throw invalid_input("this is a workbook or an archive; save the sheet as CSV, or set " +
                        option_text(options, "xlsx") + " with <flowshop/ext/xlsx.hpp>");
  }
  return options.xlsx(bytes);
}

/// The table that an option names: a sheet of `book`, or a file. Only one `of_items` may be typed
/// freely, with labels of several words between spaces.
inline table_source second_table(const std::string& name, workbook* book, bool of_items,
                                 const read_options& options) {
  if (const auto i = book != nullptr ? book->find(name) : std::nullopt) return book->sheet(*i);
  table_source source = parse_file(name, [&](std::string_view bytes) {
    const std::unique_ptr<workbook> other = open_workbook(bytes, options);
    if (!other) {
      const std::string text = decode(bytes).text;
      return table_source{of_items ? grid_of(text, options) : cell_grid(text)};
    }
    table_source& first = other->sheet(0);
    if (other->names.size() > 1) first.log.warnings.push_back(first.place + " is read");
    return std::move(first);
  });
  source.place = printable(name);
  return source;
}

/// The jobs of a `book`, or else of a `text`, with their routings.
inline instance_builder read_jobs(workbook* book, std::string_view text,
                                  const read_options& options) {
  std::optional<table_source> routings;
  if (options.routings) {
    routings = with_place(option_text(options, "routings"),
                          [&] { return second_table(*options.routings, book, true, options); });
  }
  const table_source* second = routings ? &*routings : nullptr;
  return book != nullptr ? sheet_choice(*book, second, options).read()
                         : read_tables({grid_of(text, options)}, second, options);
}

/// Adds the set-ups, which may come from other tables. A machine's own table replaces that for all.
inline instance_file complete(instance_builder shop, file_format format,
                              const read_options& options, workbook* book) {
  const std::string option = option_text(options, "changeovers");
  std::deque<table_source> sources;
  std::deque<changeover_table> tables;
  std::vector<changeover_table*> served;
  for (const bool for_all : {false, true}) {
    for (const auto& given : options.changeovers) {
      if (given.first.empty() != for_all) continue;
      shop.fill_in_names();
      if (shop.all_machines().size() > shop.machines.size()) {
        throw invalid_input(option +
                            " is for lines that share their machines; where a line has its own, "
                            "give it \"setups\"");
      }
      served.resize(shop.machines.size());
      with_place(option, [&] {
        const std::vector<machine*> stations = shop.machines_named(given.first);
        const table_source& source =
            sources.emplace_back(second_table(given.second, book, false, options));
        changeover_table& table =
            source.use([&]() -> auto& { return tables.emplace_back(source, options, shop); });
        std::string note;
        for (const machine* each : stations) {
          changeover_table*& own = served[static_cast<std::size_t>(each - shop.machines.data())];
          if (own != nullptr || !table.select(each->name)) continue;
          own = &table;
          if (note.empty() && shop.unit_length)
            note = ", in " + unit_name(table.unit().value_or(*shop.unit_length));
          note += ", for " + in_quotes(each->name);
        }
        if (note.empty())
          throw invalid_input("each machine takes only one table, and none is left for " +
                              in_quotes(given.second));
        shop.notes.push_back("changeovers from " + in_quotes(given.second) + note);
      });
    }
  }
  setup_layout layout(shop, served);
  for (machine_id k = 0; k < served.size(); ++k) {
    if (served[k] == nullptr) continue;
    with_place(option, [&] { served[k]->source.use([&] { layout.add_changeovers(k); }); });
  }
  for (const changeover_table& each : tables) each.log.add_to(shop, each.source.place + ": ");
  return std::move(shop).finish(format);
}

inline instance_file parse_json(std::string_view text, const read_options& options) {
  if (options.json == nullptr) {
    throw invalid_input(
        "this is JSON; include <flowshop/ext/json.hpp> and pass {.json = flowshop::json_reader}");
  }
  try {
    return options.json(text);
  } catch (const date_without_start& fault) {
    if (!options.start) throw invalid_input(fault.what() + ("; " + start_advice(options)));
    if (!options.unit) throw invalid_input(fault.what() + (", but " + unit_advice(options)));
  }
  // The reader takes only text, so the options become keys.
  return options.json(std::string(text).insert(
      text.find('{') + 1, R"("start": ")" + moment_text(*options.start) + R"(", "unit": ")" +
                              unit_name(*options.unit) + "\","));
}

/// Whether a fault in the text cannot be one of detection.
inline bool is_plainly(file_format format, std::string_view text) {
  if (format != file_format::csv) return format == file_format::json;
  const char separator = find_separator(text);
  return separator != ' ' && separator_score(text, separator) >= 4 &&
         !number_lines(text).starts_with_number();
}

inline instance_file parse_text(std::string_view text, const read_options& options) {
  const file_format format = options.format ? *options.format : detect_format(text);
  if (format == file_format::xlsx) throw invalid_input("this is no workbook");
  refuse_unused(options, format);
  instance_builder shop;
  try {
    if (format == file_format::json) {
      instance_file file = parse_json(text, options);
      if (!options.start && !options.unit && options.changeovers.empty()) return file;
      shop = instance_builder(std::move(file));
    } else {
      shop = format == file_format::csv ? read_jobs(nullptr, text, options)
                                        : read_benchmark(text, format, options);
    }
  } catch (const invalid_input& fault) {
    if (options.format || is_plainly(format, text)) throw;
    std::string names;
    for (const std::string_view name : format_names) {
      names.append(names.empty() ? "" : ", ").append(name);
    }
    throw invalid_input(std::string(fault.what()) + " (the file was taken for " +
                        std::string(to_string(format)) + "; " + option_text(options, "format") +
                        " chooses among " + names + ")");
  }
  if (format != file_format::csv) set_calendar(options, shop);
  return complete(std::move(shop), format, options, nullptr);
}

}  // namespace detail

/// Reads the bytes of a file in any format and encoding of docs/formats.md, in linear time and
/// memory. Throws `invalid_input` or `limit_exceeded` with the place, the cause and the remedy.
[[nodiscard]] inline instance_file parse_instance(std::string_view bytes,
                                                  const read_options& options = {}) {
  detail::check_file_size(bytes.size());
  if (options.format.value_or(file_format::xlsx) == file_format::xlsx) {
    if (const auto book = detail::open_workbook(bytes, options)) {
      detail::refuse_unused(options, file_format::xlsx);
      return detail::with_lines_settled(detail::complete(detail::read_jobs(book.get(), "", options),
                                                         file_format::xlsx, options, book.get()),
                                        options);
    }
  }
  const detail::decoded_text decoded = detail::decode(bytes);
  if (detail::trim(decoded.text).empty()) throw invalid_input("the file is empty");
  instance_file file = detail::parse_text(decoded.text, options);
  if (decoded.legacy) {
    file.notes.emplace_back("Windows-1252 text; if names look wrong, save the file as UTF-8");
  }
  return detail::with_lines_settled(std::move(file), options);
}

/// `parse_instance` on the file at `path`, or on standard input for "-".
[[nodiscard]] inline instance_file read_instance(const std::string& path,
                                                 const read_options& options = {}) {
  return detail::parse_file(path,
                            [&](std::string_view bytes) { return parse_instance(bytes, options); });
}

}  // namespace flowshop
