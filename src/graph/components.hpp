// Connected components; weak ones when the graph is directed.
#pragma once

#include <vector>

#include "graph/graph.hpp"

namespace betwixt {

/// Union-find with the size of each set.
class DisjointSets {
 public:
  explicit DisjointSets(Node count);

  Node find(Node v) {
    while (parent_[v] != v) v = parent_[v] = parent_[parent_[v]];
    return v;
  }
  void join(Node a, Node b);
  Node size_of(Node v) { return size_[find(v)]; }

 private:
  Buffer<Node> parent_;
  Buffer<Node> size_;
};

DisjointSets components(const Graph& graph);

struct ComponentSummary {
  Node count = 0;
  Node largest = 0;       ///< nodes in the largest component
  Node isolated = 0;      ///< nodes without an edge
  double mean_reach = 0;  ///< the mean number of other nodes in a node's component
};

ComponentSummary summarize_components(const Graph& graph);

/// Ascending. Of equally large components, the one with the first node.
std::vector<Node> largest_component(const Graph& graph);

/// The nodes that have an edge, ascending.
std::vector<Node> nodes_with_edges(const Graph& graph);

}  // namespace betwixt
