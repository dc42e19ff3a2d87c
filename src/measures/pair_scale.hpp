// From sums over ordered pairs to scores.
#pragma once

#include "engine/held_graph.hpp"

namespace betwixt {

/// A half when undirected, or with `normalize` one over the ordered pairs that a node or edge can
/// serve, and 0 where there are none.
double pair_scale(const HeldGraph& held, bool normalize, bool serves_own_pairs);

/// The same where pairs have weights.
struct PairScale {
  double of_nodes = 1;
  double of_edges = 1;
  /// If not empty, each node's score is also divided by its own, or is 0 where that is 0.
  Array<double> divisors;
  double target_unit = 0;  ///< the user's weight for a y of 1; 0 if targets were given none
  double trip_unit = 1;    ///< the same for an amount of 1

  /// For the scores of the nodes from `first` on.
  void divide(std::span<double> scores, Node first) const;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("of_nodes", of_nodes);
    visit("of_edges", of_edges);
    visit("divisors", divisors);
    visit("target_unit", target_unit);
    visit("trip_unit", trip_unit);
  }
};

}  // namespace betwixt
