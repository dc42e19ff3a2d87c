// Estimates of betweenness from a sample of sources, or of paths.
#pragma once

#include <memory>
#include <vector>

#include "engine/held_graph.hpp"
#include "engine/measure.hpp"

namespace betwixt {

/// Uniform and with replacement.
std::vector<Node> draw_pivots(Node nodes, std::uint64_t count, std::uint64_t seed);

/// Collective. ⌊√size⌋ distinct pivots from each component of the outermost core that has at most
/// half the nodes (Jang). Refuses a graph that has no such core.
std::vector<Node> draw_core_pivots(const Setting& setting, std::uint64_t seed);

struct PivotOptions {
  std::vector<Node> pivots;
  bool linear = false;
  bool edges = false;
  bool normalize = false;
  bool errors = false;  ///< the pivots are a uniform sample, so standard errors can be given
};

/// n/K times the summed dependencies of K pivots.
std::unique_ptr<Measure> pivot_estimate(const Setting& setting, PivotOptions options);

/// Exact betweenness in the shape of such an estimate, with every node a pivot and no error.
std::unique_ptr<Measure> exact_in_place_of_estimate(const Setting& setting,
                                                    const PivotOptions& options);

/// Each node stops at the first pivot, in the given order, where its sum exceeds threshold × n.
std::unique_ptr<Measure> adaptive_estimate(const Setting& setting, PivotOptions options,
                                           double threshold);

struct KadabraOptions {
  double epsilon = 0.01;
  double delta = 0.1;
  std::uint64_t top = 0;  ///< if not 0, stop once this many top nodes are told apart
  bool normalize = false;
  std::uint64_t seed = 1;
};

/// With probability 1 − δ, every node's share of the ordered pairs is within ε, and in its
/// interval.
std::unique_ptr<Measure> kadabra(Setting& setting, const KadabraOptions& options);

}  // namespace betwixt
