// A few plain searches, to see what those of a run will be like.
#pragma once

#include "graph/undirected_view.hpp"
#include "paths/brandes/node_heap.hpp"

namespace betwixt {

/// Dijkstra's search, or a breadth-first one where there are no weights.
class PlainSearch {
 public:
  explicit PlainSearch(Graph graph);
  void run(Node source, double cutoff = no_cutoff);

  Buffer<Node> reached;
  Buffer<double> distances;  ///< by node; infinite where it did not come
  Buffer<Node> hops;

 private:
  Graph graph_;
  NodeHeap heap_;
};

/// Means over the pairs of a source and a target within the cutoff.
struct Probe {
  double reach = 0;  ///< the share of all nodes that a source reaches
  double hops = 0;
  /// Of the sources of a batch, those that come to a node at all, and those that come after the
  /// same number of hops.
  double lanes_per_node = 1;
  double lanes_per_visit = 1;
};

/// Searches back from a few targets. Each shows how all the batches come to it.
Probe probe(const Graph& graph, std::span<const Node> sources, double cutoff);

/// The largest share of a component's nodes that are equally many hops from one of them, in the
/// largest component. Those nodes separate it, with the few great hubs,
/// which are left out.
double widest_level(const UndirectedView& graph);

}  // namespace betwixt
