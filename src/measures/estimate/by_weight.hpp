// Draws pivots for nodes with weights, with replacement. A pivot's credit is multiplied by its
// weight x over its probability p, so the mean over the pivots is unbiased for any choice of p.
//
//     p(v) = (1 − e) × x(v) × Y(v) / Σ x × Y  +  e / N
//
// Y(v) is the weight of v's possible targets, so the first term follows the weight of v's pairs. By
// x alone, one very heavy node would take all the draws, though half of each of its pairs is found
// from the light end. The second term spreads some draws evenly over the N candidates, since the
// paths between a few heavy nodes may pass no other node. e is half the share of the first term
// that is held by nodes with over 1/64 of it each, and is at least 1/8.
#pragma once

#include "paths/reduce/mass.hpp"
#include "support/random.hpp"

namespace betwixt {

struct Candidate {
  Node node;
  Node anchor;      ///< the node that is searched from in its place
  double weight;    ///< x
  double partners;  ///< Y
};

struct WeightedDraw {
  Buffer<Node> pivots;  ///< with the same seed, a shorter draw is a prefix of a longer one
  /// By anchor: the total x of its candidates, divided by their total probability.
  Buffer<double> factors;
};

/// There must be candidates, each with x × Y above 0.
WeightedDraw draw_by_weight(std::span<const Candidate> candidates, Node anchors,
                            std::uint64_t count, RandomStream random);

}  // namespace betwixt
