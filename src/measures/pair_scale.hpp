// From sums over ordered pairs to scores.
#pragma once

#include "engine/held_graph.hpp"

namespace betwixt {

/// Without `normalize`: ½ if undirected, else 1. With it: 1/(n(n−1)) if `serves_own_pairs`, as for
/// edges and end points, else 1/((n−1)(n−2)); or 0 if there are no such pairs.
double pair_scale(const HeldGraph& held, bool normalize, bool serves_own_pairs);

/// The scale factors for weighted pairs.
struct PairScale {
  double of_nodes = 1;
  double of_edges = 1;
  /// If not empty, node v's score is also divided by divisors[v], or set to 0 if that is 0.
  Array<double> divisors;
  double target_unit = 0;  ///< the user's weight for a y of 1; 0 if targets were given none
  double trip_unit = 1;    ///< the user's amount for a scaled amount of 1

  /// Applies the divisors to the scores of the nodes from `first` on.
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
