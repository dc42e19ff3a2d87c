// Betweenness and stress from the pairs at each distance l up to L, and the number of nodes l hops
// from each node. One search gives every l: each is a backward pass that seeds only the targets at
// that depth. Rows stop at the last shell that is not empty.
//
// With radii, row i has the pairs with R(i−1) < d ≤ R(i), in hops or in length, and there is a row
// for each. Pairs have the weights of weighing.hpp.
//
// Ercsey-Ravasz and Toroczkai, "Centrality scaling in large networks", Physical Review Letters 105,
// 038701 (2010).
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

using v2::ShellsOptions;

void check(const ShellsOptions& options, const GraphKind& kind);
ShellsOptions resolve(ShellsOptions options, const GraphFacts& facts, const Notes& notes);
Work work_of(const ShellsOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> make_measure(const ShellsOptions& options, const Setup& setup);

}  // namespace betwixt
