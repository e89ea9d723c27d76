#include "terminal.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <optional>
#include <system_error>

#include <flowshop/io/text.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/support/write_file.hpp>

namespace flowshop::cli {
namespace {

using detail::file_status;
using detail::status_of;
using detail::write_all;

void check_write(const std::string& path, int cause) {
  if (cause == 0) return;
  throw error("cannot write " + path + ": " + std::generic_category().message(cause));
}

bool same_inode(const file_status& a, const file_status& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

}  // namespace

void print(std::string_view text) {
  check_write("to standard output", write_all(STDOUT_FILENO, text));
}

void inform(const std::string& line) { write_all(STDERR_FILENO, printable(line) + "\n"); }

void warn(const std::string& line) { inform("warning: " + line); }

void show_progress(const std::string& line) {
  const char* kind = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) return;
  write_all(STDERR_FILENO, "\r\x1B[K" + line.substr(0, 79));
}

void write_file(const std::string& path, std::string_view content) {
  if (is_standard_output(path)) return print(content);
  check_write(path, detail::write_file(path, content));
}

bool is_replaceable(const std::string& path) {
  return !is_standard_output(path) && !detail::destination(path).is_stream();
}

bool is_standard_input(const std::string& path) {
  return path == "-" || detail::destination(path).descriptor() == STDIN_FILENO;
}

bool is_standard_output(const std::string& path) {
  if (path == "-" || detail::destination(path).descriptor() == STDOUT_FILENO) return true;
  // It may be the same file or pipe under another name. A terminal or /dev/null can be shared.
  const std::optional<file_status> named = status_of(path);
  file_status output{};
  return named && fstat(STDOUT_FILENO, &output) == 0 && !S_ISCHR(output.st_mode) &&
         same_inode(*named, output);
}

std::string extension(const std::string& path) {
  const std::string name = path.substr(path.rfind('/') + 1);
  std::string ending = name.substr(std::min(name.rfind('.'), name.size()));
  for (char& c : ending) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return ending;
}

bool file_exists(const std::string& path) {
  const std::optional<file_status> status = status_of(path);
  return status && !S_ISDIR(status->st_mode);
}

bool same_file(const std::string& a, const std::string& b) {
  const std::optional<file_status> first = status_of(a);
  const std::optional<file_status> second = status_of(b);
  if (first && second) return same_inode(*first, *second);
  return detail::destination(a).path() == detail::destination(b).path();
}

}  // namespace flowshop::cli
