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

/// Replaces the file at `path` at once, so that it is never found half written. "-" is standard
/// output. Throws `flowshop::error` and leaves the old file if that fails.
void write_file(const std::string& path, std::string_view content);

/// Whether `write_file` replaces the file at `path`, and does not add to a pipe or a device.
bool is_replaceable(const std::string& path);

/// From the last point on, in lower case: ".csv".
std::string extension(const std::string& path);

bool file_exists(const std::string& path);
bool same_file(const std::string& a, const std::string& b);

}  // namespace flowshop::cli
