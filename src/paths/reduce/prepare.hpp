// Carries out the reductions that a recipe names.
#pragma once

#include "paths/reduce/reducer.hpp"

namespace betwixt {

/// Needs the whole graph. `sources` lists every node of nonzero source weight, or else the pivots,
/// which may repeat.
Preparation prepare(const Graph& graph, const Query& query, const NodeSet& sources,
                    const PairWeights& weights, const Recipe& recipe);

}  // namespace betwixt
