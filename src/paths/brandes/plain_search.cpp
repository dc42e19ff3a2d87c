#include "paths/brandes/plain_search.hpp"

#include "support/parallel.hpp"

namespace betwixt {

PlainSearch::PlainSearch(Graph graph)
    : distances(filled(graph.nodes(), no_cutoff)),
      parents(filled<Node>(graph.nodes())),
      graph_(std::move(graph)),
      heap_(graph_.weighted ? graph_.nodes() : 0) {
  if (!graph_.weighted) levels_.emplace(UndirectedView{graph_});
}

void PlainSearch::run(Node source, double cutoff) {
  parallel_for(reached.size(), light_grain,
               [&](std::size_t i) { distances[reached[i]] = no_cutoff; });
  graph_.weighted ? run_by_lengths(source, cutoff) : run_by_hops(source, cutoff);
}

void PlainSearch::run_by_lengths(Node source, double cutoff) {
  reached.clear();
  const auto arrive = [&](Node v, double distance, Node parent) {
    distances[v] = distance;
    parents[v] = parent;
    heap_.offer(v, distance);
  };
  for (arrive(source, 0, source); !heap_.empty();) {
    const Node v = heap_.pop();
    reached.push_back(v);
    for (Arc a = graph_.offsets[v]; a < graph_.offsets[v + 1]; ++a) {
      const double offer = distances[v] + graph_.lengths[a];
      if (offer < distances[graph_.heads[a]] && offer <= cutoff) arrive(graph_.heads[a], offer, v);
    }
    allow_interruption(1 + graph_.degree(v));
  }
}

void PlainSearch::run_by_hops(Node source, double cutoff) {
  BreadthFirst& search = levels_.value();
  // The search borrows the list, which has the nodes of its last run.
  std::swap(search.order, reached);
  search.clear();
  double hops = 0;
  search.run(source, [&](Node first, Node end) {
    parallel_for(end - first, light_grain / 4, [&](Node i) {
      const Node v = search.order[first + i];
      distances[v] = hops;
      parents[v] = search.order[search.parent_place(v)];
    });
    return ++hops <= cutoff;
  });
  std::swap(search.order, reached);
}

}  // namespace betwixt
