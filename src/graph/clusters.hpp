// The clusters of a graph as its nodes are added one by one.
#pragma once

#include <vector>

#include "graph/components.hpp"

namespace betwixt {

class Clusters {
 public:
  /// The graph is undirected, and outlives this object. At first no node is there.
  explicit Clusters(const Graph& graph)
      : graph_(graph), sets_(graph.nodes()), present_(graph.nodes()) {}

  void add(Node v);

  [[nodiscard]] double largest() const { return static_cast<double>(largest_); }
  /// Σs²/Σs over the sizes s of all clusters but the largest.
  [[nodiscard]] double mean_of_others() const;
  std::vector<Node> largest_members();

 private:
  const Graph& graph_;
  DisjointSets sets_;
  std::vector<bool> present_;
  std::uint64_t count_ = 0;
  std::uint64_t squares_ = 0;
  std::uint64_t largest_ = 0;
  Node in_largest_ = 0;
};

/// Element k is the largest cluster among the nodes of `order` after its first k.
Buffer<double> largest_after_removals(const Graph& graph, std::span<const Node> order);

/// The same for these nodes in a random order, or the mean over several.
Buffer<double> largest_after_random_removals(const Graph& graph, std::vector<Node> nodes,
                                             std::uint64_t seed, std::uint64_t orders = 1);

}  // namespace betwixt
