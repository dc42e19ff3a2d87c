#include "paths/prepare/prepared_graph.hpp"

#include <cassert>

namespace betwixt {

Buffer<double> ScoreMap::node_scores(const PreparedGraph& prepared, std::span<const double> sums,
                                     double scale) const {
  assert(sums.size() == prepared.graph.nodes() && (origins.empty() || !known_nodes.empty()));
  Buffer<double> scores =
      known_nodes.empty() ? Buffer<double>(images.size()) : Buffer<double>(known_nodes);
  for (Node i = 0; i < images.size(); ++i)
    scores[origins.empty() ? i : origins[i]] +=
        scale * sums[images[i]] / prepared.copies_of(images[i]);
  return scores;
}

Buffer<double> ScoreMap::edge_scores(const Graph& original, const PreparedGraph& prepared,
                                     std::span<const double> sums, double scale) const {
  const Graph& graph = prepared.graph;
  const bool reduced = !known_edges.empty();
  assert(sums.size() == graph.arcs() && (!reduced || known_edges.size() == original.edges()));
  Buffer<double> scores = reduced ? Buffer<double>(known_edges) : Buffer<double>(original.edges());
  const bool one_way = original.directed && prepared.source_units.empty();
  if (original.directed && !one_way) scale /= 2;
  Arc edge = 0;
  original.each_edge([&](Node tail, Node head, Arc) {
    const Node a = reduced ? edge_tails[edge] : images[tail];
    const Node b = reduced ? edge_heads[edge] : images[head];
    if (a != no_node) {
      const double sum = sums[graph.arc(a, b)] + (one_way ? 0 : sums[graph.arc(b, a)]);
      scores[edge] += scale * sum / (prepared.copies_of(a) * prepared.copies_of(b));
    }
    ++edge;
  });
  return scores;
}

}  // namespace betwixt
