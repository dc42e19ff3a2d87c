// Carries out the shortcuts that a strategy names.
#pragma once

#include "paths/prepare/reduction.hpp"

namespace betwixt {

/// For a whole graph. `sources` has every node with any weight as a source, unless they are pivots,
/// which may also repeat.
Preparation prepare(const Graph& graph, const Needs& needs, const NodeSet& sources,
                    const PairWeights& weights, const Strategy& strategy);

}  // namespace betwixt
