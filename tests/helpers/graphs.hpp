// Small graphs for the tests, and ways to look at their scores.
#pragma once

#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

#include "engine/scores.hpp"
#include "graph/build.hpp"

namespace betwixt::testing {

using Values = std::vector<double>;

Graph graph_of(Node nodes, bool directed, const std::vector<Edge>& edges,
               const Values& lengths = {});

/// One of several kinds, by the seed: sparse and in pieces, a tree, dense, or rich in twins,
/// chains, bridges and blocks. Lengths are a few tenths, so that sums tie but for rounding.
Graph random_graph(unsigned seed, bool directed, bool weighted, Node most_nodes);

/// A ring of `nodes`, in which every tenth node also has an edge across.
Graph ring_with_chords(Node nodes, bool directed = false, bool weighted = false);

Values column(const std::vector<Column>& columns, const std::string& name);

/// Whether a strategy in words has this shortcut or search.
::testing::AssertionResult names(const std::string& strategy, const std::string& part);

/// Equal to 1e-10, relative.
::testing::AssertionResult close(std::span<const double> found, const Values& expected);

}  // namespace betwixt::testing
