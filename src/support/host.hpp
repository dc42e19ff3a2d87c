// What this process uses and may use of its host. Memory is in bytes.
#pragma once

#include <cstdint>

namespace betwixt {

std::uint64_t resident_memory();
std::uint64_t peak_memory();
/// Lets the peak start again from what is resident now.
void forget_peak_memory();

/// What this process may hold in all, when so many `processes` divide the host between them: the
/// least that the host, the control group, the Slurm allocation and ulimit allow.
std::uint64_t memory_allowed(unsigned processes);

/// The cores that this process may use: those that it may run on, within its control group's quota.
unsigned cores_allowed();

/// For a process that is betwixt's own. Under ulimit -v, it keeps each further thread from
/// reserving a heap of its own and a large stack.
void spare_address_space();

/// 0 if the variable is not set, or is no count.
std::uint64_t environment_count(const char* name);

}  // namespace betwixt
