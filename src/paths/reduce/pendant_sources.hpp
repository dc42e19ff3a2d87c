#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// A pendant source has one way out and none in, so its paths are those of its head with one more
/// arc. Returns how many sources each node stands for: itself and its pendant sources, up to `most`
/// in all, or none if it is a folded pendant source. Empty if there are no pendant sources.
Buffer<double> fold_pendant_sources(const Graph& graph, std::size_t most);

}  // namespace betwixt
