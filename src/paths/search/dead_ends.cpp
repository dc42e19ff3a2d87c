#include "paths/search/dead_ends.hpp"

#include <utility>

#include "graph/build.hpp"

namespace betwixt {
namespace {

/// Takes away nodes with no way out until there are none. Returns them in that order.
Buffer<Node> peel(const Graph& graph, Buffer<Node>& ways_out) {
  const Graph backward = reversed(graph);
  Buffer<Node> peeled;
  for (Node v = graph.nodes(); v-- > 0;) {
    ways_out[v] = graph.degree(v);
    if (ways_out[v] == 0) peeled.push_back(v);
  }
  for (std::size_t i = 0; i < peeled.size(); ++i) {
    for (const Node tail : backward.neighbours(peeled[i])) {
      if (--ways_out[tail] == 0) peeled.push_back(tail);
    }
  }
  return peeled;
}

Buffer<Node> in_degrees(const Graph& graph) {
  Buffer<Node> ways_in(graph.nodes());
  for (const Node head : graph.heads) ++ways_in[head];
  return ways_in;
}

}  // namespace

DeadEnds::DeadEnds(const Graph& graph, bool edges) {
  Buffer<Node> ways_out(graph.nodes());
  Buffer<Node> peeled = peel(graph, ways_out);
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (ways_out[v] != 0) order.push_back(v);
  }
  core_size = static_cast<Node>(order.size());
  std::reverse(peeled.begin(), peeled.end());
  order.append(peeled);
  places = places_in(order, graph.nodes());

  Buffer<Arc> core_offsets(std::size_t{graph.nodes()} + 1);
  Buffer<Node> core_heads;
  exit_offsets.push_back(0);
  for (const Node v : order) {
    core_offsets[v + 1] = ways_out[v];
    for (Arc a = graph.offsets[v]; a < graph.offsets[v + 1]; ++a) {
      const Node head = graph.heads[a];
      const bool stays = ways_out[head] != 0;
      stays ? core_heads.push_back(head) : exit_heads.push_back(places[head]);
      if (edges) (stays ? core_arcs : exit_arcs).push_back(a);
    }
    exit_offsets.push_back(exit_heads.size());
  }
  for (Node v = 0; v < graph.nodes(); ++v) core_offsets[v + 1] += core_offsets[v];
  core.directed = true;
  core.offsets = std::move(core_offsets);
  core.heads = std::move(core_heads);
}

Buffer<double> cut_leaves(Graph& graph, const double* weights) {
  const Buffer<Node> ways_in = in_degrees(graph);
  Buffer<double> leaves(graph.nodes());
  Buffer<Arc> offsets(std::size_t{graph.nodes()} + 1);
  Buffer<Node> heads;
  for (Node v = 0; v < graph.nodes(); ++v) {
    for (const Node head : graph.neighbours(v)) {
      if (ways_in[head] == 1 && graph.degree(head) == 0) {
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

Buffer<double> fold_feeders(const Graph& graph, std::size_t most) {
  const Buffer<Node> ways_in = in_degrees(graph);
  Buffer<double> sources;
  for (Node v = 0; v < graph.nodes(); ++v) {
    if (ways_in[v] != 0 || graph.degree(v) != 1) continue;
    if (sources.empty()) sources = Buffer<double>(graph.nodes(), 1);
    double& at_head = sources[graph.neighbours(v).front()];
    if (at_head < static_cast<double>(most)) at_head += std::exchange(sources[v], 0);
  }
  return sources;
}

}  // namespace betwixt
