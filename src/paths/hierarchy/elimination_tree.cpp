#include "paths/hierarchy/elimination_tree.hpp"

#include "support/parallel.hpp"

namespace betwixt {

Buffer<Node> elimination_parents(const Graph& graph) {
  assert(!graph.directed);
  Buffer<Node> parents = filled(graph.nodes(), no_node);
  Buffer<Node> highest = filled(graph.nodes(), no_node);  // a known ancestor, for path compression
  for (Node u = 0; u < graph.nodes(); ++u) {
    allow_interruption(1 + graph.degree(u));
    for (Node v : graph.neighbours(u)) {
      while (v < u) {
        const Node next = std::exchange(highest[v], u);
        if (next == no_node) parents[v] = u;
        v = next;
      }
    }
  }
  return parents;
}

Buffer<Node> subtree_sizes(std::span<const Node> parents) {
  Buffer<Node> sizes = filled<Node>(parents.size(), 1);
  for (Node v = 0; v < parents.size(); ++v) {
    if (parents[v] != no_node) sizes[parents[v]] += sizes[v];
  }
  return sizes;
}

Buffer<Node> tree_depths(std::span<const Node> parents) {
  Buffer<Node> depths = filled<Node>(parents.size());
  for (std::size_t v = parents.size(); v-- > 0;)
    depths[v] = parents[v] == no_node ? 0 : depths[parents[v]] + 1;
  return depths;
}

Buffer<Node> post_order(std::span<const Node> parents) {
  const Buffer<Node> sizes = subtree_sizes(parents);
  Buffer<Node> order = filled<Node>(parents.size());
  // Each subtree takes the end of the range that is still free within its parent's.
  Buffer<Node> room_end = filled<Node>(parents.size());
  auto roots_end = static_cast<Node>(parents.size());
  for (Node v = roots_end; v-- > 0;) {
    Node& end = parents[v] == no_node ? roots_end : room_end[parents[v]];
    room_end[v] = end - 1;
    order[end - 1] = v;
    end -= sizes[v];
  }
  return order;
}

std::optional<Fill> count_fill(const Graph& graph, Arc most_edges) {
  Fill fill;
  Buffer<Node> above(graph.nodes());
  Buffer<Node> marks(graph.nodes());
  const Buffer<Node> parents = elimination_parents(graph);
  for (Node u = 0; u < graph.nodes() && fill.edges <= most_edges; ++u) {
    each_below(graph, parents, u, marks, [&](Node v) {
      fill.triangles += above[v]++;
      ++fill.edges;
    });
  }
  return fill.edges <= most_edges ? std::optional(fill) : std::nullopt;
}

}  // namespace betwixt
