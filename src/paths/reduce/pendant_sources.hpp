#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// A pendant source has one arc out and none in, so its paths are its head's with one more arc in
/// front. Returns how many sources each node stands for: itself plus the pendant sources folded
/// into it, at most `most`, and 0 for a folded source. Empty if there are no pendant sources.
Buffer<double> fold_pendant_sources(const Graph& graph, std::size_t most);

}  // namespace betwixt
