// Betweenness and stress split by the pairs' distance l = 1…L, and the number of nodes l hops from
// each node. One search serves all l: each l gets a backward pass with target terms only at that
// depth. The result has one row per shell, up to the last shell that is not empty.
//
// With radii, every radius R(i) gets a row, for the pairs with R(i−1) < d ≤ R(i) in hops or in
// length. Pairs are weighted as in weighing.hpp.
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
