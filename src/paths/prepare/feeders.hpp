#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// A feeder has one way out and none in, so its paths are those of its head with one more arc.
/// Returns how many sources each node stands for: itself and its feeders, up to `most` in all, or
/// none if it is a folded feeder. Empty if there are no feeders.
Buffer<double> fold_feeders(const Graph& graph, std::size_t most);

}  // namespace betwixt
