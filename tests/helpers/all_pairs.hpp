// The naive reference for the shortest-path measures: Floyd-Warshall, then the definitions, pair by
// pair. It shares no code and no recursion with the sweep.
#pragma once

#include <functional>
#include <vector>

#include "graph/graph.hpp"

namespace betwixt::testing {

class AllPairs {
 public:
  /// What a path from s to t is worth.
  using Worth = std::function<double(Node s, Node t)>;

  explicit AllPairs(const Graph& graph);

  [[nodiscard]] double distance(Node s, Node t) const { return distance_[s][t]; }
  [[nodiscard]] double paths(Node s, Node t) const { return paths_[s][t]; }
  /// Whether t is another node, at most `cutoff` from s.
  [[nodiscard]] bool within(Node s, Node t, double cutoff) const;
  /// The shortest paths from s to t that touch v.
  [[nodiscard]] double paths_through(Node s, Node v, Node t) const;

  /// Sums over the ordered pairs.
  [[nodiscard]] std::vector<double> node_sums(const Worth& worth, bool endpoints) const;
  [[nodiscard]] std::vector<double> edge_sums(const Worth& worth) const;

 private:
  struct Target {
    Node node;
    double distance;
    double worth;
  };
  /// Those whose paths from s are worth something.
  [[nodiscard]] std::vector<Target> targets_of(Node s, const Worth& worth) const;

  Graph graph_;
  std::vector<std::vector<double>> distance_;
  std::vector<std::vector<double>> paths_;
};

}  // namespace betwixt::testing
