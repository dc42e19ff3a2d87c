// Measures that stop the search at a given distance. Their cost follows the size of the ball.
#pragma once

#include <memory>

#include "engine/held_graph.hpp"
#include "engine/measure.hpp"

namespace betwixt {

struct ShellOptions {
  std::uint64_t depth = 1;
  bool edges = false;
  bool endpoints = false;
};

/// Betweenness and stress from the pairs at each distance up to `depth`, and each node's shell
/// sizes. Rows stop at the last shell that is not empty. For unweighted graphs.
std::unique_ptr<Measure> shells(const Setting& setting, const ShellOptions& options);

/// Betweenness, stress and closeness within distance k, scaled to estimate the normalised full
/// measures, and the number of nodes within k.
std::unique_ptr<Measure> k_centralities(const Setting& setting, double k);

/// Wasserman-Faust closeness, harmonic centrality and reach, along the arcs that leave a node.
std::unique_ptr<Measure> closeness(const Setting& setting, double cutoff);

/// (reach / far) × (reach / (nodes − 1)), and 0 where nothing is reached.
Buffer<double> closeness_from(std::span<const double> reach, std::span<const double> far,
                              Node nodes);

}  // namespace betwixt
