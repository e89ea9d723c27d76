#include "terminal.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <system_error>

#include <flowshop/io/text.hpp>
#include <flowshop/model/error.hpp>

namespace flowshop::cli {
namespace {

using file_status = struct stat;

std::optional<file_status> status_of(const std::string& path) {
  file_status status{};
  return stat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

bool write_all(int file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(file, text.data(), text.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) text.remove_prefix(static_cast<std::size_t>(count));
  }
  return true;
}

[[noreturn]] void refuse_write(const std::string& path, int cause) {
  throw error("cannot write " + path + ": " + std::generic_category().message(cause));
}

// Returns the cause of a failure, or 0.
int fill_and_close(int file, std::string_view content, bool durable) {
  if (file < 0) return errno;
  const int cause = write_all(file, content) && (!durable || fsync(file) == 0) ? 0 : errno;
  return close(file) == 0 || cause != 0 ? cause : errno;
}

// A link stays a link, and the file keeps its permissions. Returns the cause of a failure, or 0.
int replace_file(const std::string& path, std::string_view content) {
  const std::unique_ptr<char, void (*)(void*)> real(realpath(path.c_str(), nullptr), std::free);
  const std::string target = real ? real.get() : path;
  const std::optional<file_status> old = status_of(target);
  if (old && access(target.c_str(), W_OK) != 0) return errno;
  const std::string draft =
      target.substr(0, target.rfind('/') + 1) + ".flowshop-" + std::to_string(getpid()) + ".tmp";
  unlink(draft.c_str());
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file >= 0 && old) fchmod(file, old->st_mode & 0777U);
  int cause = fill_and_close(file, content, true);
  if (cause == 0 && rename(draft.c_str(), target.c_str()) != 0) cause = errno;
  if (cause != 0) unlink(draft.c_str());
  return cause;
}

}  // namespace

void print(std::string_view text) {
  if (!write_all(STDOUT_FILENO, text)) refuse_write("to standard output", errno);
}

void inform(const std::string& line) { write_all(STDERR_FILENO, printable(line) + "\n"); }

void warn(const std::string& line) { inform("warning: " + line); }

void show_progress(const std::string& line) {
  const char* kind = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) return;
  write_all(STDERR_FILENO, "\r\x1B[K" + line.substr(0, 79));
}

void write_file(const std::string& path, std::string_view content) {
  if (path == "-" || path == "/dev/stdout") return print(content);
  const int cause =
      is_replaceable(path)
          ? replace_file(path, content)
          : fill_and_close(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC), content, false);
  if (cause != 0) refuse_write(path, cause);
}

bool is_replaceable(const std::string& path) {
  if (path == "-" || path == "/dev/stdout" || path == "/dev/stderr") return false;
  const std::optional<file_status> status = status_of(path);
  return !status || S_ISREG(status->st_mode);
}

std::string extension(const std::string& path) {
  std::string ending = path.substr(std::min(path.rfind('.'), path.size()));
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
  if (!first || !second) return a == b;
  return first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

}  // namespace flowshop::cli
