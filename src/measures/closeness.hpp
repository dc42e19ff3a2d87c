// Wasserman-Faust closeness, harmonic centrality and accessibility, along outgoing or incoming
// arcs. The sums run over the other nodes within a radius. Each is at a distance d, and has a
// weight w, which is 1 by default. W is the weight of all other nodes.
//
//     reach = Σ 1           harmonic = Σ w/d           mean_distance = farness / weight
//     weight = Σ w          gravity = Σ w·exp(−d/D)    closeness = weight² / (farness × W)
//     farness = Σ w·d
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::ClosenessOptions;

void check(const ClosenessOptions& options, const GraphKind& kind);
ClosenessOptions resolve(ClosenessOptions options, const GraphFacts& facts, const Notes& notes);
Work work_of(const ClosenessOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const ClosenessOptions& options, const Setup& setup);

/// Collective over the team. A node that reaches no weight gets 0. `others` has W for every node of
/// the whole graph, or is empty if all weights are 1.
Buffer<double> closeness_from(std::span<const double> weight, std::span<const double> far,
                              const HeldGraph& held, std::span<const double> others = {});

}  // namespace betwixt
