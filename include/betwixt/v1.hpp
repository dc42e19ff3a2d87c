// The first interface: exact betweenness and closeness, on the calling thread. It is frozen, so
// that programs built against it keep working. Bad input and lack of memory throw
// std::runtime_error or std::bad_alloc. The graph has n nodes and m edges; a function takes
// constant time unless stated.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#pragma GCC visibility push(default)

namespace betwixt {
inline namespace v1 {

struct Edge {
  std::int64_t source = 0;
  std::int64_t target = 0;
  double length = 1;  ///< finite and above 0; used only if the graph is weighted
};

struct GraphOptions {
  bool directed = false;  ///< for a file, false leaves the direction to the file
  bool weighted = false;
};

/// A simple graph: loops are dropped, and repeated edges keep the shortest length. Nodes are
/// numbered from 0 in the order of their labels. Copies are cheap, and it never changes.
class Graph {
 public:
  /// The nodes are the integers that the edges name. Throws if the graph is weighted and a length
  /// is not finite and above 0. Time: O((n + m) log n), where m includes repeats.
  static Graph from_edges(std::span<const Edge> edges, GraphOptions options = {});
  /// From any file that the program reads. Throws if the file cannot be opened or parsed. Time:
  /// linear in the size of the file, plus O((n + m) log n).
  static Graph read(const std::string& path, GraphOptions options = {});

  [[nodiscard]] std::size_t node_count() const;
  [[nodiscard]] std::size_t edge_count() const;
  /// Throws std::out_of_range if there is no such node.
  [[nodiscard]] std::string label(std::size_t node) const;
  /// The numbers of each edge's two nodes, in the order of edge scores. Time: O(n + m).
  [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> edges() const;

 private:
  friend struct GraphAccess;
  Graph() = default;
  std::shared_ptr<const struct GraphData> data_;
};

struct Scores {
  std::vector<double> nodes;
  std::vector<double> edges;  ///< empty unless asked for
};

struct BetweennessOptions {
  bool edges = false;
  bool endpoints = false;  ///< count the ends of a path as lying on it
  bool normalize = false;  ///< divide by the pairs that a node or edge can serve
  double cutoff = std::numeric_limits<double>::infinity();  ///< inclusive, and above 0
};

/// The share of the shortest paths between each pair that passes a node or edge, summed over the
/// pairs; unordered pairs in an undirected graph.
/// Errors: `cutoff` is not above 0; path lengths overflow, or an edge vanishes when added to one.
/// Time: O(n (n + m)), times about log n with lengths.
Scores betweenness(const Graph& graph, const BetweennessOptions& options = {});

/// Wasserman-Faust closeness, along the arcs that leave each node: (r/f) × (r/(n−1)) for a node
/// that reaches r others at a total distance f, or 0 if r is 0.
/// Errors: path lengths overflow, or a distance is too small to invert.
/// Time: as for betweenness().
Scores closeness(const Graph& graph);

}  // namespace v1
}  // namespace betwixt

#pragma GCC visibility pop
