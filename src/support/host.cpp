#include "support/host.hpp"

#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <string>

#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// Lines such as "VmRSS: 1234 kB" or "active_file 4096" in a file of the kernel's, or 0 for those
/// that it lacks.
template <std::size_t Count>
std::array<std::uint64_t, Count> proc_bytes(const std::string& path,
                                            const std::array<const char*, Count>& keys) {
  std::array<std::uint64_t, Count> found{};
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::string_view rest = line;
    const auto key = std::find(keys.begin(), keys.end(), take_word(rest));
    if (key == keys.end()) continue;
    const std::uint64_t count = parse_count(take_word(rest)).value_or(0);
    found.at(static_cast<std::size_t>(key - keys.begin())) =
        take_word(rest) == "kB" ? count * 1024 : count;
  }
  return found;
}

/// The tightest limit(folder) on this process's control group or one above it. In version 1 each
/// `controller` has a tree of its own.
template <class Limit>
std::uint64_t control_group_limit(const std::string& controller, const Limit& limit) {
  std::uint64_t least = unlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    std::replace(line.begin(), line.end(), ',', ':');
    if (!unified && line.find(":" + controller + ":") == std::string::npos) continue;
    const std::string tree = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/" + controller;
    for (std::string group = line.substr(line.rfind(':') + 1) + "/"; !group.empty();) {
      group.erase(group.rfind('/') == std::string::npos ? 0 : group.rfind('/'));
      least = std::min(least, limit(tree + group));
    }
  }
  return least;
}

/// `otherwise` if there is no such file, or if it says "max".
std::uint64_t count_in_file(const std::string& path, std::uint64_t otherwise) {
  std::uint64_t count = 0;
  return std::ifstream(path) >> count ? count : otherwise;
}

/// What a control group holds, less the caches that the kernel drops when it needs the room. Shared
/// memory is not on the lists of file pages, and so counts as used.
std::uint64_t memory_used_in(const std::string& folder) {
  const auto [active, inactive, slab, total_active, total_inactive] = proc_bytes(
      folder + "/memory.stat", std::array{"active_file", "inactive_file", "slab_reclaimable",
                                          "total_active_file", "total_inactive_file"});
  if (const std::uint64_t current = count_in_file(folder + "/memory.current", 0); current != 0)
    return left_of(current, active + inactive + slab);
  // Version 1 does not say how much of the kernel's memory is cache. Most of it usually is.
  return left_of(
      count_in_file(folder + "/memory.usage_in_bytes", 0),
      total_active + total_inactive + count_in_file(folder + "/memory.kmem.usage_in_bytes", 0));
}

/// The group's limit, less what others hold of it. Its use includes the run's own `held`.
std::uint64_t memory_limit_in(const std::string& folder, std::uint64_t held) {
  std::uint64_t limit = unlimited;
  // Above memory.high, a process is slowed to a crawl.
  for (const char* const name : {"/memory.max", "/memory.high", "/memory.limit_in_bytes"})
    limit = std::min(limit, count_in_file(folder + name, unlimited));
  // Version 1 writes "no limit" as nearly 2^63.
  if (limit > unlimited / 4) return unlimited;
  return left_of(limit, left_of(memory_used_in(folder), held));
}

/// A container's quota is so much processor time in each period.
std::uint64_t core_limit_in(const std::string& folder) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? static_cast<std::uint64_t>((quota + period - 1) / period)
                                 : unlimited;
}

/// Sites that enforce memory by polling, without control groups, tell the limit only this way.
std::uint64_t slurm_limit() {
  const std::uint64_t mebibytes =
      std::max(environment_count("SLURM_MEM_PER_NODE"),
               environment_count("SLURM_MEM_PER_CPU") * environment_count("SLURM_CPUS_ON_NODE"));
  return mebibytes == 0 ? unlimited : mebibytes * mebibyte;
}

std::uint64_t address_space_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  const auto [mapped, resident] = proc_bytes("/proc/self/status", std::array{"VmSize:", "VmRSS:"});
  // A growing buffer maps up to half as much again as it fills.
  return resident + (limit.rlim_cur - std::min(limit.rlim_cur, mapped)) / 3 * 2;
}

/// The last twentieth is left to the kernel and to MPI.
std::uint64_t most_of(std::uint64_t bytes) {
  return bytes / 20 * 19;
}

}  // namespace

std::uint64_t environment_count(const char* name) {
  const char* const text = std::getenv(name);
  return text == nullptr ? 0 : parse_count(text).value_or(0);
}

unsigned cores_allowed() {
  // Room for 16,384 processors; the call fails if the kernel knows of more than there is room for.
  std::array<cpu_set_t, 16> allowed{};
  const int count = sched_getaffinity(0, sizeof allowed, allowed.data()) == 0
                        ? CPU_COUNT_S(sizeof allowed, allowed.data())
                        : 1;
  // Read once, since that takes longer than a small graph does.
  static const std::uint64_t quota = control_group_limit("cpu", core_limit_in);
  return static_cast<unsigned>(std::min(static_cast<std::uint64_t>(count), quota));
}

unsigned cores_to_use() {
  const std::uint64_t for_task = environment_count("SLURM_CPUS_PER_TASK");
  const unsigned cores = cores_allowed();
  return for_task != 0 && for_task < cores ? static_cast<unsigned>(for_task) : cores;
}

void spare_address_space() {
#ifdef __GLIBC__
  if (address_space_limit() == unlimited) return;
  mallopt(M_ARENA_MAX, 1);
  pthread_attr_t small{};
  pthread_attr_init(&small);
  pthread_attr_setstacksize(&small, mebibyte);
  pthread_setattr_default_np(&small);
  pthread_attr_destroy(&small);
#endif
}

MemoryUse memory_use() {
  const auto [now, peak, anonymous] =
      proc_bytes("/proc/self/status", std::array{"VmRSS:", "VmHWM:", "RssAnon:"});
  return {now, peak, anonymous != 0 ? anonymous : now};
}

void forget_peak_memory() {
  std::ofstream("/proc/self/clear_refs") << "5";
}

std::uint64_t memory_allowed_on_host(std::uint64_t held) {
  const auto [available] = proc_bytes("/proc/meminfo", std::array{"MemAvailable:"});
  const std::uint64_t in_group = control_group_limit(
      "memory", [held](const std::string& folder) { return memory_limit_in(folder, held); });
  return most_of(
      std::min({available != 0 ? held + available : unlimited, in_group, slurm_limit()}));
}

std::uint64_t memory_allowed() {
  return std::min(memory_allowed_on_host(memory_use().now), most_of(address_space_limit()));
}

}  // namespace betwixt
