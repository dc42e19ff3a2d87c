// An arc that is longer than another way between its ends lies on no shortest path, so no search
// needs it. In a dense graph that can be nearly all of them.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// Drops from a weighted graph the arcs that are beyond the cutoff, or are beaten by a way through
/// a hub or by two arcs. It looks at no more than about `effort` pairs of arcs. Returns each
/// remaining arc's old number, or nothing if it leaves the graph as it is. The graph then counts as
/// directed.
Buffer<Arc> drop_redundant_arcs(Graph& graph, double cutoff, double effort);

}  // namespace betwixt
