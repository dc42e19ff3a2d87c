// ERW: a uniform start, and at each step a uniform choice among the edges not yet used.
#pragma once

#include "walks/edge_process.hpp"

namespace betwixt {

/// Counts the uses of this rank's arcs. With `halves`, odd walks count in the upper 32 bits.
Walks unbiased_walks(const HeldGraph& held, const Communicator& team, WalkRules rules,
                     std::uint64_t* counts, bool halves);

/// Runs of so many `walks`. Each worker adds to counts of its own.
std::unique_ptr<EdgeProcess> unbiased_process(const EdgeProcess::Means& means, WalkRules rules,
                                              std::uint64_t walks);

}  // namespace betwixt
