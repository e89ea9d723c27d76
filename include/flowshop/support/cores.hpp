#pragma once

#ifdef __linux__
#include <sched.h>
#endif

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>
#include <string_view>
#include <thread>

// How many cores this process can keep busy. In a container, under `taskset` or under a batch
// system, they are fewer than the machine's.

namespace flowshop::detail {

/// The CPU quota of this process's control groups, v1 or v2: see cgroups(7) and proc(5).
template <class = void>
class cpu_quota {
 public:
  static constexpr unsigned none = std::numeric_limits<unsigned>::max();

  /// The tightest quota of its groups and their ancestors, in cores and rounded up, or `none`.
  /// `root` stands before every path that is read.
  [[gnu::cold, gnu::noinline]] static unsigned cores(const std::string& root = {}) {
    const std::string groups = read(root + "/proc/self/cgroup");
    const std::string mounts = read(root + "/proc/self/mountinfo");
    unsigned least = none;
    for (std::string_view lines = groups; !lines.empty();) {
      std::string_view group = take(lines, "\n");  // id:controllers:path
      take(group, ":");
      const std::string_view controllers = take(group, ":");
      if (controllers.empty() || lists_cpu(controllers)) {
        least = std::min(least, in_hierarchy(root, mounts, group, controllers.empty()));
      }
    }
    return least;
  }

 private:
  // Empty if it cannot be read.
  [[gnu::cold, gnu::noinline]] static std::string read(const std::string& path) {
    std::string text;
    if (std::FILE* file = std::fopen(path.c_str(), "re")) {
      for (int c = std::getc(file); c != EOF; c = std::getc(file)) text += static_cast<char>(c);
      static_cast<void>(std::fclose(file));
    }
    return text;
  }

  // Removes and returns what stands before the first `mark`.
  [[gnu::cold, gnu::noinline]] static std::string_view take(std::string_view& text,
                                                            std::string_view mark) {
    const std::string_view part = text.substr(0, text.find(mark));
    text.remove_prefix(std::min(text.size(), part.size() + mark.size()));
    return part;
  }

  static bool lists_cpu(std::string_view list) {
    while (!list.empty()) {
      if (take(list, ",") == "cpu") return true;
    }
    return false;
  }

  // In a list of mounts, a space or a backslash is a backslash and three octal digits.
  [[gnu::cold, gnu::noinline]] static std::string unescaped(std::string_view path) {
    std::string plain(take(path, "\\"));
    while (path.size() >= 3) {
      plain += static_cast<char>(((path[0] & 7) << 6) | ((path[1] & 7) << 3) | (path[2] & 7));
      path.remove_prefix(3);
      plain += take(path, "\\");
    }
    return plain;
  }

  // A mount shows the groups from its `top` down. In a container, that is often the own group.
  [[gnu::cold]] static unsigned in_hierarchy(const std::string& root, std::string_view mounts,
                                             std::string_view group, bool v2) {
    unsigned least = none;
    while (!mounts.empty()) {
      std::string_view line = take(mounts, "\n");  // id id device top point ... - type from options
      std::string_view place = take(line, " - ");
      if (take(line, " ") != (v2 ? "cgroup2" : "cgroup")) continue;
      take(line, " ");
      if (!v2 && !lists_cpu(line)) continue;
      for (int field = 0; field < 3; ++field) take(place, " ");
      std::string top = unescaped(take(place, " "));
      if (top == "/") top.clear();
      if (!group.starts_with(top)) continue;
      std::string_view below = group.substr(top.size());
      if (!take(below, "/").empty()) continue;
      std::string folder = root;
      for (folder += unescaped(take(place, " "));; folder += take(below, "/")) {
        least = std::min(least, in_group(folder += '/', v2));
        if (below.empty()) break;
      }
    }
    return least;
  }

  // The quota and its period, in microseconds. No quota is "max" in v2, and -1 in v1.
  [[gnu::cold]] static unsigned in_group(const std::string& folder, bool v2) {
    std::string text = read(folder + (v2 ? "cpu.max" : "cpu.cfs_quota_us"));
    if (!v2) text += read(folder + "cpu.cfs_period_us");
    char* rest = nullptr;
    const long long quota = std::strtoll(text.c_str(), &rest, 10);
    const long long period = std::strtoll(rest, nullptr, 10);
    if (quota <= 0 || period <= 0) return none;
    return static_cast<unsigned>(std::min<long long>(1 + ((quota - 1) / period), none));
  }
};

/// The cores in the calling thread's affinity mask, or fewer under a CPU quota. At least 1. It
/// reads a few small files each time, since both can change.
[[gnu::cold, gnu::noinline]] inline unsigned usable_cores() {
  unsigned cores = std::thread::hardware_concurrency();
#ifdef __linux__
  cpu_set_t mask[8];  // One holds 1,024 cores, and the call fails if the kernel knows of more.
  if (sched_getaffinity(0, sizeof mask, mask) == 0) {
    cores = static_cast<unsigned>(CPU_COUNT_S(sizeof mask, mask));
  }
  cores = std::min(cores, cpu_quota<>::cores());
#endif
  return std::max(cores, 1U);
}

/// The threads that the option stands for: 0 means one for each usable core.
inline unsigned thread_count(unsigned option) { return option > 0 ? option : usable_cores(); }

}  // namespace flowshop::detail
