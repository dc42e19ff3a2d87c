// Which rank owns which nodes.
#pragma once

#include <algorithm>
#include <vector>

#include "graph/graph.hpp"

namespace betwixt {

/// Part p is the nodes from node_bounds[p] up to node_bounds[p + 1], with the arcs that leave them.
struct Partition {
  std::vector<Node> node_bounds;
  std::vector<Arc> arc_bounds;

  [[nodiscard]] Node nodes() const { return node_bounds.back(); }
  [[nodiscard]] Arc arcs() const { return arc_bounds.back(); }
  [[nodiscard]] std::size_t owner(Node v) const { return part_of(node_bounds, v); }
  [[nodiscard]] std::size_t owner_of_arc(Arc arc) const { return part_of(arc_bounds, arc); }

 private:
  template <class Index>
  static std::size_t part_of(const std::vector<Index>& bounds, Index index) {
    // A search without branches: on walks the answer is as good as random.
    std::size_t part = 0;
    for (std::size_t left = bounds.size() - 1; left > 1; left -= left / 2) {
      part += bounds[part + left / 2] <= index ? left / 2 : 0;
    }
    return part;
  }
};

}  // namespace betwixt
