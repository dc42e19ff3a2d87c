#include "support/affinity.hpp"

#include <sched.h>

#include <bit>

namespace betwixt {
namespace {

using KernelCores = std::array<cpu_set_t, sizeof(CoreSet) / sizeof(cpu_set_t)>;

/// The kernel leaves out what the cpuset forbids. If it refuses, the thread stays where it is.
void run_on(const CoreSet& cores) {
  sched_setaffinity(0, sizeof cores, std::bit_cast<KernelCores>(cores).data());
}

}  // namespace

CoreSet own_cores() {
  KernelCores cores{};
  sched_getaffinity(0, sizeof cores, cores.data());
  return std::bit_cast<CoreSet>(cores);
}

WiderAffinity::WiderAffinity(std::span<const CoreSet> others) {
  CoreSet all = before_;
  for (const CoreSet& cores : others) {
    for (std::size_t i = 0; i < all.size(); ++i) all[i] |= cores[i];
  }
  run_on(all);
}

WiderAffinity::~WiderAffinity() {
  run_on(before_);
}

}  // namespace betwixt
