// Carries out the shortcuts that a strategy names.
#pragma once

#include "paths/prepare/reduction.hpp"

namespace betwixt {

/// For a whole graph. `sources` may repeat nodes only if they are pivots. With `weights`, which are
/// whole numbers, each node stands for so many targets, and for so many sources unless those are
/// listed.
Preparation prepare(const Graph& graph, const Needs& needs, const NodeSet& sources,
                    const NodeSet& targets, const Strategy& strategy,
                    const Array<double>& weights = {});

}  // namespace betwixt
