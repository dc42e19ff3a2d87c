#include "paths/reduce/prepared_graph.hpp"

#include <cassert>

namespace betwixt {
namespace {

/// E(r) / x(r)
double beyond(Node root, const PreparedGraph& prepared, PathEnds ends) {
  const bool counts = root != no_node && prepared.as_source(root) > 0;
  return counts ? ends.sums[root] / prepared.as_source(root) : 0;
}

void add_more(std::span<const double> more, PathEnds ends, Buffer<double>& scores) {
  for (std::size_t i = 0; ends.count_paths && i < more.size(); ++i) scores[i] += more[i];
}

}  // namespace

Buffer<double> ScoreMap::node_scores(const PreparedGraph& prepared, std::span<const double> sums,
                                     double scale, PathEnds ends) const {
  assert(sums.size() == prepared.graph.nodes() && (origins.empty() || !known_nodes.empty()));
  Buffer<double> scores =
      known_nodes.empty() ? Buffer<double>(images.size()) : Buffer<double>(known_nodes);
  for (Node i = 0; i < images.size(); ++i)
    scores[origins.empty() ? i : origins[i]] +=
        scale * sums[images[i]] / prepared.copies_of(images[i]);
  for (Node v = 0; v < roots.size(); ++v)
    scores[v] += scale * node_shares[v] * beyond(roots[v], prepared, ends);
  add_more(more_for_nodes, ends, scores);
  return scores;
}

Buffer<double> ScoreMap::edge_scores(const Graph& original, const PreparedGraph& prepared,
                                     std::span<const double> sums, double scale,
                                     PathEnds ends) const {
  const Graph& graph = prepared.graph;
  const bool reduced = !known_edges.empty();
  assert(sums.size() == graph.arcs() && (!reduced || known_edges.size() == original.edges()));
  Buffer<double> scores = reduced ? Buffer<double>(known_edges) : Buffer<double>(original.edges());
  const bool one_way = original.directed && prepared.source_units.empty();
  const double for_arcs = original.directed && !one_way ? scale / 2 : scale;
  Arc edge = 0;
  original.each_edge([&](Node tail, Node head, Arc) {
    const Node a = reduced ? edge_tails[edge] : images[tail];
    const Node b = reduced ? edge_heads[edge] : images[head];
    if (a != no_node) {
      const double sum = sums[graph.arc(a, b)] + (one_way ? 0 : sums[graph.arc(b, a)]);
      scores[edge] += for_arcs * sum / (prepared.copies_of(a) * prepared.copies_of(b));
    }
    if (!edge_shares.empty())
      scores[edge] += scale * edge_shares[edge] * beyond(roots[tail], prepared, ends);
    ++edge;
  });
  add_more(more_for_edges, ends, scores);
  return scores;
}

}  // namespace betwixt
