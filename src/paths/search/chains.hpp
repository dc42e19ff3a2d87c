// Contracts the chains of a weighted, undirected graph: the runs of nodes with two neighbours.
#pragma once

#include <vector>

#include "graph/graph.hpp"

namespace betwixt {

/// Where the chains run. Workers share it.
struct ChainTable {
  /// An arc of the graph.
  struct Step {
    Arc arc;
    double length;
    Node head;
  };

  struct Route {
    Arc first_step;
    Arc entrance;  ///< the arc from a junction that leads on to this one
    Node hops;     ///< to the far junction, if the arc is an entrance; otherwise 1
  };

  static constexpr std::uint64_t bytes_per_arc = sizeof(Step) + sizeof(Route);

  ChainTable() = default;
  explicit ChainTable(const Graph& graph);

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("steps", steps);
    visit("routes", routes);
  }

  Array<Step> steps;    ///< those along a chain lie together
  Array<Route> routes;  ///< by arc
};

/// One worker's view, in which the chains that hold its sources stay as they are.
class Chains {
 public:
  Chains(const Graph& graph, const ChainTable& table);

  /// Nodes and arcs keep their numbers, but an arc into a contracted chain leads to its far end.
  /// It is a view, which follows keep().
  [[nodiscard]] Graph contracted() const;
  /// What an arc of the contracted graph stands for. Its length is their sum, in this order.
  [[nodiscard]] std::span<const ChainTable::Step> steps(Arc arc) const { return stretches_[arc]; }

  /// Contracts every chain but those that hold one of `nodes`.
  void keep(std::span<const Node> nodes);

  static constexpr std::uint64_t bytes_per_arc =
      sizeof(std::span<const ChainTable::Step>) + sizeof(Node) + sizeof(double);

 private:
  void stretch(Arc arc, Node hops);

  Graph original_;
  ChainTable table_;
  /// These are by arc.
  Buffer<std::span<const ChainTable::Step>> stretches_;
  Buffer<Node> heads_;
  Buffer<double> lengths_;
  std::vector<Arc> kept_;  ///< the entrances of the chains that are not contracted
};

}  // namespace betwixt
