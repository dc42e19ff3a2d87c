// How much memory this process uses and may use, in bytes.
#pragma once

#include <cstdint>

namespace betwixt {

std::uint64_t resident_memory();
std::uint64_t peak_memory();
/// Lets the peak start again from what is resident now.
void forget_peak_memory();

/// What this process may hold in all, when `sharers` processes divide the host between them: the
/// least that the host, the control group, the Slurm allocation and ulimit allow.
std::uint64_t memory_share(unsigned sharers);

}  // namespace betwixt
