// An arc that is longer than another path between its ends lies on no shortest path, so no search
// needs it. In a dense graph, nearly all arcs can be redundant.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// Drops from a weighted graph the arcs that are longer than the cutoff, a path through the largest
/// hub, or a path of two arcs. Looks at about `effort` pairs of arcs at most. If any arc is
/// dropped, the graph becomes directed and each remaining arc's old number is returned; otherwise
/// nothing is.
Buffer<Arc> drop_redundant_arcs(Graph& graph, double cutoff, double effort);

}  // namespace betwixt
