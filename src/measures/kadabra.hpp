// KADABRA. A sample is a uniform pair of nodes and a uniform shortest path between them. Let b be
// the fraction of τ samples that pass a node, and λ = ln(4n/δ). The true fraction lies between
// b − f and b + g, where
//
//     f, g = λ/τ × (1/3 ∓ ω/τ + √((1/3 ∓ ω/τ)² + 2bω/λ))
//     ω = 0.5/ε² × (⌊log₂ of the most inner nodes on a path⌋ + 1 + ln(2/δ))
//
// It stops at τ = ω, or once every f and g is below ε. δ is split evenly over the nodes, so a
// node's bounds depend only on its own count. Borassi and Natale, "KADABRA is an adaptive algorithm
// for betweenness via random approximation", Journal of Experimental Algorithmics 24 (2019).
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

struct KadabraOptions {
  double epsilon = 0;
  double delta = 0;
  std::uint64_t top = 0;  ///< if not 0, stop once this many top nodes are told apart
  bool normalize = false;
  std::uint64_t seed = 1;
};

/// Collective.
Plan kadabra_plan(const KadabraOptions& options, const HeldGraph& held, const Context& context);
std::unique_ptr<Measure> kadabra(const KadabraOptions& options, const Setup& setup);

}  // namespace betwixt
