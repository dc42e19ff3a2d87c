// Wasserman-Faust closeness, harmonic centrality and reach, along outgoing or incoming arcs. If a
// node reaches r other nodes within the cutoff, at distances d:
//
//     closeness = (r / Σ d) × (r / (n − 1))        harmonic = Σ 1/d        reach = r
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::ClosenessOptions;

Work work_of(const ClosenessOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const ClosenessOptions& options, const Setup& setup);

/// Collective over the team. `far` is Σ d. A node that reaches no other node gets 0.
Buffer<double> closeness_from(std::span<const double> reach, std::span<const double> far,
                              const HeldGraph& held);

}  // namespace betwixt
