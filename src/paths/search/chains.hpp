// Contracts the chains of a weighted, undirected graph: the runs of nodes with two neighbours.
#pragma once

#include <vector>

#include "graph/graph.hpp"

namespace betwixt {

class Chains {
 public:
  /// An arc of the original graph.
  struct Step {
    Arc arc;
    double length;
    Node head;
  };

  explicit Chains(const Graph& graph);

  /// Nodes and arcs keep their numbers, but an arc into a contracted chain leads to its far end.
  /// It is a view, which follows keep(); until then no chain is contracted.
  [[nodiscard]] Graph contracted() const;
  /// What an arc of the contracted graph stands for. Its length is their sum, in this order.
  [[nodiscard]] std::span<const Step> steps(Arc arc) const {
    return {steps_.data() + routes_[arc].first_step, routes_[arc].hops};
  }

  /// Contracts every chain but those that hold one of `nodes`.
  void keep(std::span<const Node> nodes);

  static constexpr std::uint64_t bytes_per_arc = 64;

 private:
  struct Route {
    Arc first_step;
    Arc entrance;   ///< the arc from a junction that leads on to this one
    Node hops;      ///< that the arc stands for now
    Node all_hops;  ///< when its chain is contracted
  };

  void stretch(Arc arc, Node hops);

  Graph original_;
  Buffer<Step> steps_;    ///< those along a chain lie together
  Buffer<Route> routes_;  ///< by arc
  Buffer<Node> heads_;
  Buffer<double> lengths_;
  std::vector<Arc> kept_;  ///< the entrances of the chains that are not contracted
};

}  // namespace betwixt
