#pragma once

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

#include <flowshop/io/benchmark_readers.hpp>
#include <flowshop/io/detect_format.hpp>
#include <flowshop/io/encoding.hpp>
#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/option_text.hpp>
#include <flowshop/io/table/table_reader.hpp>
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
    throw invalid_input(option_text(options, member) + " is for " +
                        option_text(options, "format", to_string(wanted)) +
                        ", but this file was read as " + std::string(to_string(format)));
  };
  only_for(options.due_factor.has_value(), "due_factor", file_format::sch);
  only_for(!options.columns.empty(), "columns", file_format::csv);
  only_for(options.decimal_mark.has_value(), "decimal_mark", file_format::csv);
  only_for(options.rows == row_kind::machines && format != file_format::taillard, "rows",
           file_format::csv);
  if (format == file_format::csv || format == file_format::json) check_index(options, 1);
}

inline instance_file parse_as(file_format format, std::string_view text,
                              const read_options& options) {
  if (format == file_format::xlsx) throw invalid_input("this is no workbook");
  if (format == file_format::csv) return read_table(text, options).finish(format);
  if (format != file_format::json) return read_benchmark(text, format, options).finish(format);
  if (options.json == nullptr) {
    throw invalid_input(
        "this is JSON; include <flowshop/ext/json.hpp> and pass {.json = flowshop::json_reader}");
  }
  return options.json(text);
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
  refuse_unused(options, format);
  try {
    return parse_as(format, text, options);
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
}

}  // namespace detail

/// Reads the bytes of a file in any format and encoding of docs/formats.md, in linear time and
/// memory. Throws `invalid_input` or `limit_exceeded` with the place, the cause and the remedy.
[[nodiscard]] inline instance_file parse_instance(std::string_view bytes,
                                                  const read_options& options = {}) {
  detail::check_file_size(bytes.size());
  const detail::decoded_text decoded = detail::decode(bytes);
  if (detail::trim(decoded.text).empty()) throw invalid_input("the file is empty");
  instance_file file = detail::parse_text(decoded.text, options);
  if (decoded.legacy) {
    file.notes.emplace_back("Windows-1252 text; if names look wrong, save the file as UTF-8");
  }
  return file;
}

/// `parse_instance` on the file at `path`, or on standard input for "-".
[[nodiscard]] inline instance_file read_instance(const std::string& path,
                                                 const read_options& options = {}) {
  return detail::parse_file(path,
                            [&](std::string_view bytes) { return parse_instance(bytes, options); });
}

}  // namespace flowshop
