#include "support/memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <optional>
#include <string>

#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// A line such as "VmRSS: 1234 kB" in a file under /proc.
std::optional<std::uint64_t> proc_bytes(const char* path, std::string_view key) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::string_view rest = line;
    if (take_word(rest) == key) return parse_count(take_word(rest)).value_or(0) * 1024;
  }
  return std::nullopt;
}

/// The tightest limit on this process's control group or one above it, in version 1 or 2.
std::uint64_t control_group_limit() {
  std::uint64_t least = unlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    for (std::string group = line.substr(line.rfind(':') + 1) + "/"; !group.empty();) {
      group.erase(group.rfind('/') == std::string::npos ? 0 : group.rfind('/'));
      std::ifstream file(unified ? "/sys/fs/cgroup" + group + "/memory.max"
                                 : "/sys/fs/cgroup/memory" + group + "/memory.limit_in_bytes");
      std::uint64_t limit = 0;
      if (file >> limit) least = std::min(least, limit);
    }
  }
  return least;
}

std::uint64_t environment_count(const char* name) {
  const char* const text = std::getenv(name);
  return text == nullptr ? 0 : parse_count(text).value_or(0);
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
  const std::uint64_t mapped = proc_bytes("/proc/self/status", "VmSize:").value_or(0);
  // A growing buffer maps up to half as much again as it fills.
  return resident_memory() + (limit.rlim_cur - std::min(limit.rlim_cur, mapped)) / 3 * 2;
}

}  // namespace

std::uint64_t resident_memory() {
  return proc_bytes("/proc/self/status", "VmRSS:").value_or(0);
}

std::uint64_t peak_memory() {
  return proc_bytes("/proc/self/status", "VmHWM:").value_or(0);
}

void forget_peak_memory() {
  std::ofstream("/proc/self/clear_refs") << "5";
}

std::uint64_t memory_share(unsigned sharers) {
  const auto available = proc_bytes("/proc/meminfo", "MemAvailable:");
  const std::uint64_t of_host = available ? resident_memory() + *available / sharers : unlimited;
  const std::uint64_t of_job = std::min(control_group_limit(), slurm_limit()) / sharers;
  // The last twentieth is left to the kernel and to MPI.
  return std::min({of_host, of_job, address_space_limit()}) / 20 * 19;
}

}  // namespace betwixt
