// How soon removals can break a graph apart, for the lower end of a dry run's prediction.
#pragma once

#include "measures/removal/residual_graph.hpp"

namespace betwixt {

/// A low estimate of the removals that it takes to split the largest component of an undirected
/// graph into parts of like size. It is near 0 for a tree, grows with the side of a lattice, and
/// with the edges of a small world.
double removals_to_halve(const Graph& graph, Removing kind);

}  // namespace betwixt
