#pragma once

#include <string>
#include <string_view>

namespace flowshop::cli {

/// Writes to standard output as it is. Throws `flowshop::error` if that fails.
void print(std::string_view text);

/// A line on standard error, with control characters made harmless.
void inform(const std::string& line);
void warn(const std::string& line);

/// Shows `line` in place of the last such line, if standard error is a terminal.
void show_progress(const std::string& line);

/// Replaces the file at `path`, where possible in one step, or adds to a stream: see
/// `detail::write_file`. "-" is standard output. Throws `flowshop::error` if that fails.
void write_file(const std::string& path, std::string_view content);

/// Whether `write_file` replaces the file at `path`, and does not add to a descriptor, a pipe or a
/// device.
bool is_replaceable(const std::string& path);

/// Whether `path` is "-" or any other name for it, such as /dev/stdin or /dev/stdout.
bool is_standard_input(const std::string& path);
bool is_standard_output(const std::string& path);

/// Of the name at the end of `path`, from its last point on and in lower case: ".csv".
std::string extension(const std::string& path);

bool file_exists(const std::string& path);
bool same_file(const std::string& a, const std::string& b);

}  // namespace flowshop::cli
