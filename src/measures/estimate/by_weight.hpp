// Pivots for nodes with weights. They are drawn with replacement, and what one gives is multiplied
// by its x over its chance p, so the mean over the pivots has no bias whatever the chances are.
//
//     p(v) = (1 − e) × x(v) × Y(v) / Σ x × Y  +  e / N
//
// Y(v) is the weight of the targets that v's paths can have, so the first part goes by the weight
// of its pairs. By x alone, one giant would take all the draws, though half of each of its pairs is
// found from the light end. The second part spreads some draws evenly over the N nodes with such
// pairs, since those of a few giants may pass nothing. e is half the share of the giants, which are
// the nodes with over 1/64 of the first part each, and is at least 1/8.
#pragma once

#include "paths/reduce/mass.hpp"
#include "support/random.hpp"

namespace betwixt {

struct Candidate {
  Node node;
  Node anchor;      ///< the node that is swept for it
  double weight;    ///< x
  double partners;  ///< Y
};

struct WeightedDraw {
  Buffer<Node> pivots;  ///< a longer draw starts with a shorter one
  /// By anchor: the total x of its candidates, over their total chance.
  Buffer<double> factors;
};

/// There must be candidates, each with x × Y above 0.
WeightedDraw draw_by_weight(std::span<const Candidate> candidates, Node anchors,
                            std::uint64_t count, RandomStream random);

}  // namespace betwixt
