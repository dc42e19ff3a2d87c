// Carries out the reductions that a recipe names.
#pragma once

#include "paths/reduce/reducer.hpp"

namespace betwixt {

/// For a whole graph. `sources` has every node with any weight as a source, unless they are pivots,
/// which may also repeat.
Preparation prepare(const Graph& graph, const Query& query, const NodeSet& sources,
                    const PairWeights& weights, const Recipe& recipe);

}  // namespace betwixt
