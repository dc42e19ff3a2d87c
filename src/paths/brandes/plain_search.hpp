// A textbook search from one source, for the few searches that a run makes before its sweeps.
#pragma once

#include <optional>

#include "graph/breadth_first.hpp"
#include "paths/brandes/node_heap.hpp"

namespace betwixt {

/// Dijkstra's search, or a breadth-first one where there are no weights.
class PlainSearch {
 public:
  explicit PlainSearch(Graph graph);
  void run(Node source, double cutoff = no_cutoff);

  Buffer<Node> reached;      ///< by rising distance
  Buffer<double> distances;  ///< by node; infinite for a node that was not reached
  Buffer<Node> parents;  ///< by node: the one before it on a shortest path; the source's is itself

 private:
  void run_by_lengths(Node source, double cutoff);
  void run_by_hops(Node source, double cutoff);

  Graph graph_;
  NodeHeap heap_;
  std::optional<BreadthFirst> levels_;
};

}  // namespace betwixt
