// Cuts a connected graph in two along few edges. The graph is coarsened step by step, the coarsest
// one is cut, and the cut is improved at each step on the way back.
//
// Karypis and Kumar, "A fast and high quality multilevel scheme for partitioning irregular graphs",
// SIAM Journal on Scientific Computing 20(1) (1998).
#pragma once

#include <vector>

#include "graph/graph.hpp"

namespace betwixt {

/// An undirected graph whose nodes and edges stand for several of another's.
struct CoarseGraph {
  struct Link {
    Node head;
    std::uint32_t weight;
  };

  [[nodiscard]] Node nodes() const { return static_cast<Node>(weights.size()); }
  [[nodiscard]] std::span<const Link> links_of(Node v) const {
    return {links.data() + offsets[v], links.data() + offsets[v + 1]};
  }

  std::vector<Node> weights;
  std::vector<std::uint32_t> offsets = {0};
  Buffer<Link> links;  ///< a large vector would stay in the heap of each thread that had one
};

/// By node: 0 or 1.
using Sides = std::vector<std::uint8_t>;

/// No side of a cut or a separator may have more than this share of the nodes.
constexpr double largest_side = 0.7;

/// What a cut or a separator of this size costs, between sides of these weights. Less is better.
inline double cut_ratio(std::int64_t size, std::int64_t one, std::int64_t other) {
  return static_cast<double>(size) / (static_cast<double>(one) * static_cast<double>(other));
}

/// The graph must have several nodes, each of weight 1.
Sides bisect(const CoarseGraph& graph);

}  // namespace betwixt
