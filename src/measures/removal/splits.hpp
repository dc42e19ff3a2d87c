// The splits of a graph into components as its edges are removed, and their modularity (Newman and
// Girvan, Phys. Rev. E 69, 026113, 2004):
//
//     Q = Σ over the components c of  inside(c) / W − (degree(c) / 2W)²
//
// inside(c) and degree(c) sum the weights of the original edges, removed or not, and W is the total
// weight. An arc counts as an edge, so two opposite arcs count as two edges.
#pragma once

#include "measures/removal/residual_graph.hpp"

namespace betwixt {

struct Split {
  std::size_t removals = 0;  ///< the fewest removals that give this split
  Node components = 0;
  double modularity = 0;  ///< 0 for a graph without edges
};

/// The first split is the intact graph's. An edge weighs 1/length with `strengths`, or else 1.
std::vector<Split> find_splits(const EdgeTable& table, std::span<const Item> order, bool strengths);

/// Each node's component once the `removed` edges are gone. Components are numbered from 0, largest
/// first, with ties broken by their first nodes.
Buffer<double> number_components(const EdgeTable& table, std::span<const Item> removed);

}  // namespace betwixt
