#include "paths/methods/topological/dead_ends.hpp"

#include <utility>

#include "graph/build.hpp"

namespace betwixt {
namespace {

/// Repeatedly removes the nodes of out-degree 0, and returns them in the order of removal.
Buffer<Node> peel(const Graph& graph, Buffer<Node>& outdegrees) {
  const Graph backward = reversed(graph);
  Buffer<Node> peeled;
  for (Node v = graph.nodes(); v-- > 0;) {
    outdegrees[v] = graph.degree(v);
    if (outdegrees[v] == 0) peeled.push_back(v);
  }
  for (std::size_t i = 0; i < peeled.size(); ++i) {
    for (const Node tail : backward.neighbours(peeled[i])) {
      if (--outdegrees[tail] == 0) peeled.push_back(tail);
    }
  }
  return peeled;
}

}  // namespace

DeadEnds::DeadEnds(const Graph& graph, bool edges) {
  Buffer<Node> outdegrees(graph.nodes());
  Buffer<Node> peeled = peel(graph, outdegrees);
  Buffer<Node> nodes;
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (outdegrees[v] != 0) nodes.push_back(v);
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
    staying.offsets[v + 1] = outdegrees[v];
    for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
      const Node head = graph.heads[a];
      const bool stays = outdegrees[head] != 0;
      assert(stays || places[head] > places[v]);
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
