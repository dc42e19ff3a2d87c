// Wasserman-Faust closeness, harmonic centrality and reach, along the arcs that leave a node or
// those that come to it. With r the other nodes that it reaches within the cutoff, and d their
// distances:
//
//     closeness = (r / Σ d) × (r / (n − 1))        harmonic = Σ 1/d        reach = r
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::ClosenessOptions;

Work work_of(const ClosenessOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const ClosenessOptions& options, const Setup& setup);

/// Collective over the team. 0 where nothing is reached.
Buffer<double> closeness_from(std::span<const double> reach, std::span<const double> far,
                              const HeldGraph& held);

}  // namespace betwixt
