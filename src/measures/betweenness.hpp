// Exact betweenness and stress of nodes and edges, in O(nm) time. The sums run over all sources s
// and targets t ≠ s within the cutoff, and w is the pair's weight (weighing.hpp). In an undirected
// graph the sums are halved, unless the weights are trips.
//
//     betweenness(v) = Σ w(s,t) × σ(s,t | v) / σ(s,t)        stress(v) = Σ w(s,t) × σ(s,t | v)
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::BetweennessOptions;

void check(const BetweennessOptions& options, const GraphKind& kind);
BetweennessOptions resolve(BetweennessOptions options, const GraphFacts& facts, const Notes& notes);
Work work_of(const BetweennessOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const BetweennessOptions& options, const Setup& setup);

/// Exact betweenness in the form of an estimate in which every node is a pivot. The nodes' standard
/// errors are 0, except in a checkpoint's partial result. `finish` may add to the final scores.
std::unique_ptr<Measure> exact_as_estimate(const BetweennessOptions& options, const Setup& setup,
                                           std::function<void(Scores&)> finish = {});

}  // namespace betwixt
