// The splits of a graph into components as its edges are removed, and their modularity (Newman and
// Girvan, Phys. Rev. E 69, 026113, 2004):
//
//     Q = Σ over the components c of  inside(c) / W − (degree(c) / 2W)²
//
// The weights are those of all the edges, removed or not, and W is their total. An arc counts as an
// edge, so two opposite arcs count as two.
#pragma once

#include "measures/removal/residual_graph.hpp"

namespace betwixt {

struct Split {
  std::size_t removals = 0;  ///< the fewest that give it
  Node components = 0;
  double modularity = 0;  ///< 0 for a graph without edges
};

/// From that of the whole graph on. With `strengths` an edge weighs 1/length, and otherwise 1.
std::vector<Split> find_splits(const EdgeTable& table, std::span<const Item> order, bool strengths);

/// Each node's component without the `removed` edges. They count from 0 by falling size, and then
/// by their first nodes.
Buffer<double> number_components(const EdgeTable& table, std::span<const Item> removed);

}  // namespace betwixt
