#pragma once

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

// Writes files with POSIX calls, for the program and for checkpoints. Every function here that
// returns an `int` gives the `errno` of its failure, or 0.

namespace flowshop::detail {

using file_status = struct stat;

/// Nothing, with `errno` set, if `path` leads to no file.
inline std::optional<file_status> status_of(const std::string& path) {
  file_status status{};
  return ::stat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

/// Waits for room where the descriptor does not block.
inline int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd wanted{.fd = descriptor, .events = POLLOUT, .revents = 0};
      if (::poll(&wanted, 1, -1) < 0 && errno != EINTR) return errno;
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

/// Where a path leads, once its symbolic links have been followed. No file need be there yet.
class destination {
 public:
  explicit destination(std::string path) : path_(std::move(path)) {
    constexpr int most_links = 40;
    for (int links = 0; links < most_links && follow(); ++links) {
    }
  }

  /// Absolute, if its folder exists.
  [[nodiscard]] const std::string& path() const { return path_; }
  /// The descriptor of this process that it names, as /dev/stdout and /dev/fd/3 do.
  [[nodiscard]] std::optional<int> descriptor() const { return descriptor_; }

  /// Whether `write_file` adds to it: a descriptor, a pipe or a device.
  [[nodiscard]] bool is_stream() const {
    const std::optional<file_status> status = status_of(path_);
    return open_file_ || (status && !S_ISREG(status->st_mode));
  }

  [[nodiscard]] std::string folder() const { return path_.substr(0, path_.rfind('/') + 1); }

 private:
  static std::string real_path(const std::string& path) {
    const std::unique_ptr<char, void (*)(void*)> real(::realpath(path.c_str(), nullptr), std::free);
    return real ? real.get() : "";
  }

  // Returns whether the path ended in a link.
  bool follow() {
    const std::string name = path_.substr(folder().size());
    const std::string real = real_path(folder() + ".");
    if (real.empty() || name.empty()) return false;
    path_ = (real == "/" ? "" : real) + "/" + name;
    // The links in these folders stand for open files, whose names may be gone or taken.
    open_file_ = real == "/dev/fd" || (real.starts_with("/proc/") && real.ends_with("/fd"));
    if (open_file_) {
      const bool own = real == "/dev/fd" || real.starts_with(real_path("/proc/self") + "/");
      int number = 0;
      const char* end = name.data() + name.size();
      const auto [stop, fault] = std::from_chars(name.data(), end, number);
      if (own && fault == std::errc() && stop == end) descriptor_ = number;
      return false;
    }
    std::string target(4096, '\0');
    const ssize_t length = ::readlink(path_.c_str(), target.data(), target.size());
    if (length <= 0) return false;
    target.resize(static_cast<std::size_t>(length));
    path_ = target.starts_with('/') ? target : folder() + target;
    return true;
  }

  std::string path_;
  bool open_file_ = false;
  std::optional<int> descriptor_;
};

/// Closes the file, and returns the first failure.
inline int close_file(int file, int cause) {
  return ::close(file) == 0 || cause != 0 ? cause : errno;
}

inline int sync_file(int file) { return ::fsync(file) == 0 || errno == EINVAL ? 0 : errno; }

/// Whether `file` could be given the owner, the permissions and the extended attributes, such as
/// access control lists, of the file at `path`.
inline bool copy_attributes([[maybe_unused]] const std::string& path, const file_status& old,
                            int file) {
  if (::fchown(file, old.st_uid, old.st_gid) != 0) return false;
#ifdef __linux__
  constexpr std::size_t longest = std::size_t{1} << 16;
  ::fremovexattr(file, "system.posix_acl_access");  // It may have inherited one from the folder.
  std::string names(longest, '\0');
  std::string value(longest, '\0');
  const ssize_t listed = ::listxattr(path.c_str(), names.data(), longest);
  for (std::size_t at = 0; std::cmp_less(at, listed); at = names.find('\0', at) + 1) {
    const ssize_t size = ::getxattr(path.c_str(), &names[at], value.data(), longest);
    if (size < 0) return false;
    if (::fsetxattr(file, &names[at], value.data(), static_cast<std::size_t>(size), 0) != 0) {
      return false;
    }
  }
#endif
  return ::fchmod(file, old.st_mode & 07777U) == 0;
}

/// Writes a draft beside the file, and renames it.
inline int replace_by_draft(const destination& to, const std::optional<file_status>& old,
                            std::string_view content) {
  std::string draft;
  int file = -1;
  for (unsigned attempt = 0; file < 0; ++attempt) {
    draft = to.folder() + ".flowshop-" + std::to_string(::getpid()) + "-" +
            std::to_string(attempt) + ".tmp";
    file = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666);
    if (file < 0 && errno != EEXIST) return errno;
  }
  int cause = !old || copy_attributes(to.path(), *old, file) ? write_all(file, content) : EPERM;
  cause = close_file(file, cause != 0 ? cause : sync_file(file));
  if (cause == 0 && std::rename(draft.c_str(), to.path().c_str()) != 0) cause = errno;
  if (cause != 0) ::unlink(draft.c_str());
  return cause;
}

/// Writes over an open file of `size` bytes. The end goes first, so that a full disk or a quota
/// shows before any old byte is lost.
inline int overwrite(int file, off_t size, std::string_view content) {
  const auto length = static_cast<off_t>(content.size());
  const off_t split = std::clamp<off_t>(length - 1, 0, size);
  if (::lseek(file, split, SEEK_SET) < 0) return errno;
  if (const int cause = write_all(file, content.substr(static_cast<std::size_t>(split)))) {
    return ::ftruncate(file, size) == 0 ? cause : errno;
  }
  if (::lseek(file, 0, SEEK_SET) < 0) return errno;
  if (const int cause = write_all(file, content.substr(0, static_cast<std::size_t>(split)))) {
    return cause;
  }
  return ::ftruncate(file, length) == 0 ? sync_file(file) : errno;
}

/// Makes `content` that of the file that `path` leads to, or adds it to a stream. A file keeps its
/// links, owner and permissions. It is replaced in one step where that allows it, and otherwise
/// written in place: with several hard links, another's ownership, or a folder that is read-only.
inline int write_file(const std::string& path, std::string_view content) {
  const destination to(path);
  if (to.descriptor()) return write_all(*to.descriptor(), content);
  // By the path as given, so that the kernel refuses a loop of links, or one that it protects.
  const std::optional<file_status> old = status_of(path);
  if (!old) return errno == ENOENT && !path.empty() ? replace_by_draft(to, old, content) : errno;
  const bool stream = to.is_stream();
  if (!stream && old->st_nlink == 1) {
    if (::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) != 0) return errno;
    const int cause = replace_by_draft(to, old, content);
    // A file that is mounted on its own, as in a container, is busy or on another device.
    const bool barred =
        cause == EACCES || cause == EPERM || cause == EROFS || cause == EBUSY || cause == EXDEV;
    if (!barred) return cause;
  }
  const int file = ::open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY | (stream ? O_APPEND : 0));
  if (file < 0) return errno;
  return close_file(file,
                    stream ? write_all(file, content) : overwrite(file, old->st_size, content));
}

}  // namespace flowshop::detail
