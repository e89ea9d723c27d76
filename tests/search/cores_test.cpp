#include <flowshop/support/cores.hpp>

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>
#include <utility>
#include <vector>

#include <doctest/doctest.h>

using namespace flowshop;

namespace {

constexpr unsigned no_quota = detail::cpu_quota<>::none;

// The quota on a machine that has only these files.
unsigned quota_with(const std::string& groups, const std::string& mounts,
                    std::vector<std::pair<std::string, std::string>> files) {
  const std::filesystem::path root =
      std::filesystem::temp_directory_path() / ("flowshop-cores-" + std::to_string(getpid()));
  files.emplace_back("proc/self/cgroup", groups);
  files.emplace_back("proc/self/mountinfo", "21 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mounts);
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  }
  const unsigned cores = detail::cpu_quota<>::cores(root);
  std::filesystem::remove_all(root);
  return cores;
}

TEST_CASE("the tightest cgroup v2 quota on the way to the root counts, rounded up") {
  const auto quota = [](const std::string& top, const std::string& parent, const std::string& own) {
    return quota_with("0::/a/b:c", "30 21 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw",
                      {{"cg/cpu.max", top},
                       {"cg/a/cpu.max", parent},
                       {"cg/a/b:c/cpu.max", own},
                       {"cg/other/cpu.max", "1000 100000"}});
  };
  CHECK(quota("", "max 100000", "max 100000") == no_quota);
  CHECK(quota("", "max 100000", "250000 100000") == 3);
  CHECK(quota("", "100000 50000", "800000 100000") == 2);
  CHECK(quota("5000 100000", "max 100000", "800000 100000") == 1);
  CHECK(quota("nonsense", "100000 0", "100000") == no_quota);
}

TEST_CASE("a cgroup v1 quota is found where the cpu controller is mounted") {
  const auto quota = [](const std::string& group, const std::string& own) {
    return quota_with("4:cpuset:/box/7\n3:cpu,cpuacct:" + group + "\n0::/",
                      "31 21 0:27 /box/7 /set rw - cgroup cgroup rw,cpuset\n"
                      "32 21 0:28 /box/7 /my\\040cpu rw - cgroup cgroup rw,cpu,cpuacct",
                      {{"set/cpu.cfs_quota_us", "100000"},
                       {"set/cpu.cfs_period_us", "100000"},
                       {"my cpu/cpu.cfs_quota_us", own},
                       {"my cpu/cpu.cfs_period_us", "100000"}});
  };
  CHECK(quota("/box/7", "400000") == 4);
  CHECK(quota("/box/7/inner", "400000") == 4);
  CHECK(quota("/box/7", "-1") == no_quota);
  CHECK(quota("/box/77", "400000") == no_quota);
  CHECK(quota_with("", "", {}) == no_quota);
}

#ifdef __linux__
TEST_CASE("zero threads mean the cores of the affinity mask") {
  cpu_set_t before;
  REQUIRE(sched_getaffinity(0, sizeof before, &before) == 0);
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(static_cast<unsigned>(sched_getcpu()), &one);
  REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
  CHECK(detail::thread_count(0) == 1);
  CHECK(detail::thread_count(3) == 3);
  CHECK(sched_setaffinity(0, sizeof before, &before) == 0);
}
#endif

}  // namespace
