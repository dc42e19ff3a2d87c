#include "paths/methods/topological/dead_ends.hpp"

#include <utility>

#include "graph/build.hpp"
#include "graph/ordering.hpp"

namespace betwixt {

DeadEnds::DeadEnds(const Graph& graph, bool edges) {
  Buffer<Node> peeled = peel_sinks(graph, reversed(graph));
  std::vector<bool> in_core(graph.nodes(), true);
  for (const Node v : peeled) in_core[v] = false;
  Buffer<Node> nodes;
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (in_core[v]) nodes.push_back(v);
  }
  core_size = static_cast<Node>(nodes.size());
  std::reverse(peeled.begin(), peeled.end());
  nodes.append(peeled);
  assert(nodes.size() == graph.nodes());
  order = std::move(nodes);
  places = places_in(order, graph.nodes());

  struct Lists {
    Buffer<Arc> offsets;
    Buffer<Node> heads;
    Buffer<Arc> arcs;
  };
  Lists staying{Buffer<Arc>(std::size_t{graph.nodes()} + 1)};
  Lists leaving{Buffer<Arc>(1)};
  for (const Node v : order) {
    for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
      const Node head = graph.heads[a];
      const bool stays = in_core[head];
      assert(stays || places[head] > places[v]);
      staying.offsets[v + 1] += stays ? 1 : 0;
      stays ? staying.heads.push_back(head) : leaving.heads.push_back(places[head]);
      if (edges) (stays ? staying : leaving).arcs.push_back(a);
    }
    leaving.offsets.push_back(leaving.heads.size());
  }
  for (Node v = 0; v < graph.nodes(); ++v) staying.offsets[v + 1] += staying.offsets[v];
  core = {true, false, std::move(staying.offsets), std::move(staying.heads), {}};
  core_arcs = std::move(staying.arcs);
  exit_offsets = std::move(leaving.offsets);
  exit_heads = std::move(leaving.heads);
  exit_arcs = std::move(leaving.arcs);
}

Buffer<double> cut_leaves(Graph& graph, const double* weights) {
  const Buffer<Node> indegrees = in_degrees(graph);
  Buffer<double> leaves(graph.nodes());
  Buffer<Arc> offsets(std::size_t{graph.nodes()} + 1);
  Buffer<Node> heads;
  for (Node v = 0; v < graph.nodes(); ++v) {
    for (const Node head : graph.neighbours(v)) {
      if (indegrees[head] == 1 && graph.degree(head) == 0) {
        leaves[v] += weights == nullptr ? 1 : weights[head];
      } else {
        heads.push_back(head);
      }
    }
    offsets[v + 1] = heads.size();
  }
  graph.offsets = std::move(offsets);
  graph.heads = std::move(heads);
  return leaves;
}

}  // namespace betwixt
