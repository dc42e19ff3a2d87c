#include "paths/hierarchy/elimination_tree.hpp"

#include <numeric>

namespace betwixt {
namespace {

/// Calls visit(v, u) for every u in A(v), by ascending u, until it returns false. u is in A(v)
/// exactly if v lies on the tree path from a lower neighbour of u up to u.
template <class Visitor>
void each_filled_edge(const Graph& graph, std::span<const Node> parents, const Visitor& visit) {
  Buffer<Node> last_above(graph.nodes());
  for (Node u = 0; u < graph.nodes(); ++u) {
    last_above[u] = u;
    for (Node v : graph.neighbours(u)) {
      for (; v < u && last_above[v] != u; v = parents[v]) {
        last_above[v] = u;
        if (!visit(v, u)) return;
      }
    }
  }
}

}  // namespace

Buffer<Node> elimination_parents(const Graph& graph) {
  assert(!graph.directed);
  Buffer<Node> parents(graph.nodes(), no_node);
  Buffer<Node> highest(graph.nodes(), no_node);  // a known ancestor, for path compression
  for (Node u = 0; u < graph.nodes(); ++u) {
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
  Buffer<Node> sizes(parents.size(), 1);
  for (Node v = 0; v < parents.size(); ++v) {
    if (parents[v] != no_node) sizes[parents[v]] += sizes[v];
  }
  return sizes;
}

Node tree_height(std::span<const Node> parents) {
  Buffer<Node> depths(parents.size());
  Node height = 0;
  for (std::size_t v = parents.size(); v-- > 0;)
    height = std::max(height, depths[v] = parents[v] == no_node ? 1 : depths[parents[v]] + 1);
  return height;
}

Buffer<Node> post_order(std::span<const Node> parents) {
  const Buffer<Node> sizes = subtree_sizes(parents);
  Buffer<Node> order(parents.size());
  // Each subtree takes the end of the range that is still free within its parent's.
  Buffer<Node> room_end(parents.size());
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
  each_filled_edge(graph, elimination_parents(graph), [&](Node v, Node) {
    fill.triangles += above[v]++;
    return ++fill.edges <= most_edges;
  });
  return fill.edges <= most_edges ? std::optional(fill) : std::nullopt;
}

Graph filled_graph(const Graph& graph, std::span<const Node> parents) {
  Buffer<Arc> offsets(std::size_t{graph.nodes()} + 2);
  each_filled_edge(graph, parents,
                   [&](Node v, Node) { return ++offsets[std::size_t{v} + 2] != 0; });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  Buffer<Node> heads(offsets[offsets.size() - 1]);
  each_filled_edge(graph, parents, [&](Node v, Node u) {
    heads[offsets[v + 1]++] = u;
    return true;
  });
  offsets.resize(offsets.size() - 1);
  return {.directed = true, .offsets = std::move(offsets), .heads = std::move(heads)};
}

}  // namespace betwixt
