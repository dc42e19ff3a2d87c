// Exact betweenness and stress of nodes and edges, in O(nm) time. Over the pairs of a source s and
// another target t within the cutoff, with the weights w of weighing.hpp, and halved when
// undirected unless those are trips:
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

/// The same in the shape of an estimate, with every node a pivot. The nodes' errors are 0 at the
/// end, and in a checkpoint those of the part that is done. `finish` may add to the scores at the
/// end.
std::unique_ptr<Measure> exact_as_estimate(const BetweennessOptions& options, const Setup& setup,
                                           std::function<void(Scores&)> finish = {});

}  // namespace betwixt
