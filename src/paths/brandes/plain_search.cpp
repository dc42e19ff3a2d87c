#include "paths/brandes/plain_search.hpp"

#include "graph/undirected_view.hpp"

namespace betwixt {

PlainSearch::PlainSearch(Graph graph)
    : distances(graph.nodes(), no_cutoff),
      parents(graph.nodes()),
      graph_(std::move(graph)),
      heap_(graph_.weighted ? graph_.nodes() : 0) {}

void PlainSearch::run(Node source, double cutoff) {
  for (const Node v : reached) distances[v] = no_cutoff;
  reached.clear();
  const auto arrive = [&](Node v, double distance, Node parent) {
    distances[v] = distance;
    parents[v] = parent;
    graph_.weighted ? heap_.offer(v, distance) : reached.push_back(v);
  };
  arrive(source, 0, source);
  const UndirectedView view{graph_};
  for (std::size_t next = 0; next < reached.size() || !heap_.empty(); ++next) {
    if (graph_.weighted) reached.push_back(heap_.pop());
    const Node v = reached[next];
    view.fetch_ahead(reached, next);
    for (Arc a = graph_.offsets[v]; a < graph_.offsets[v + 1]; ++a) {
      const double offer = distances[v] + graph_.length(a);
      if (offer < distances[graph_.heads[a]] && offer <= cutoff) arrive(graph_.heads[a], offer, v);
    }
  }
}

}  // namespace betwixt
