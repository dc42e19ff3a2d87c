// Exact betweenness and stress of nodes and edges, in O(nm) time. Over the pairs of a source s and
// another target t within the cutoff, and halved when undirected:
//
//     betweenness(v) = Σ σ(s,t | v) / σ(s,t)        stress(v) = Σ σ(s,t | v)
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::BetweennessOptions;

Work work_of(const BetweennessOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const BetweennessOptions& options, const Setup& setup);

/// The same in the shape of an estimate, with every node a pivot. The nodes' errors are 0 at the
/// end, and in a checkpoint those of the part that is done. `finish` may add to the scores at the
/// end.
std::unique_ptr<Measure> exact_as_estimate(const BetweennessOptions& options, const Setup& setup,
                                           std::function<void(Scores&)> finish = {});

}  // namespace betwixt
