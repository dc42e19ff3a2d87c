// Betweenness from K sampled sources, the pivots: n/K × Σ δ_s(v), where δ is the dependency.
//
// Brandes and Pich, "Centrality estimation in large networks", International Journal of Bifurcation
// and Chaos 17(7) (2007). Geisberger, Sanders and Schultes, "Better approximation of betweenness
// centrality", ALENEX (2008).
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

/// Uniform and with replacement.
std::vector<Node> draw_pivots(Node nodes, std::uint64_t count, std::uint64_t seed);

/// Collective. ⌊√size⌋ distinct pivots from each component of the outermost core that has at most
/// half the nodes (Jang). Refuses a graph that has no such core.
std::vector<Node> draw_core_pivots(const HeldGraph& held, const Context& context,
                                   std::uint64_t seed);

/// `errors` adds standard errors, which are valid only if the pivots are a uniform sample.
std::unique_ptr<Measure> pivot_estimate(const Setup& setup, bool normalize, bool errors);

}  // namespace betwixt
