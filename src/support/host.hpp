// What this process uses and may use of its host. Memory is in bytes.
#pragma once

#include <cstdint>

namespace betwixt {

struct MemoryUse {
  std::uint64_t now = 0;   ///< resident
  std::uint64_t peak = 0;  ///< the most that was
  std::uint64_t own = 0;   ///< of what is resident, the part that no other process shares
};

MemoryUse memory_use();
/// Lets the peak start again from what is resident now.
void forget_peak_memory();

/// What the run's processes on this host may hold between them, of which they have `held` already:
/// the least that the host, the control group and the Slurm allocation allow. What other processes
/// hold of the first two is not free.
std::uint64_t memory_allowed_on_host(std::uint64_t held);
/// What this process may hold in all, if no other takes any: that, within its ulimit.
std::uint64_t memory_allowed();

/// The cores that this process may use: those that it may run on, within its control group's quota.
unsigned cores_allowed();
/// The default number of threads: those cores, but at most SLURM_CPUS_PER_TASK. Not every site
/// binds a job to the cores that it was given.
unsigned cores_to_use();

/// For a process that is betwixt's own. Under ulimit -v, it keeps each further thread from
/// reserving a heap of its own and a large stack.
void spare_address_space();

/// 0 if the variable is not set, or is no count.
std::uint64_t environment_count(const char* name);

}  // namespace betwixt
