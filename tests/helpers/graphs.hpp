// Small graphs for the tests, and a way to run a measure on them.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

#include "engine/runner.hpp"
#include "graph/build.hpp"

namespace betwixt::testing {

using Values = std::vector<double>;

Graph graph_of(Node nodes, bool directed, const std::vector<Edge>& edges,
               const Values& lengths = {});

/// One of several kinds, by the seed: sparse and in pieces, a tree, dense, or rich in twins,
/// chains, bridges and blocks. Lengths are a few tenths, so that sums tie but for rounding.
Graph random_graph(unsigned seed, bool directed, bool weighted, Node most_nodes);

/// Runs a measure to its end.
Scores finish(const Setting& setting, const std::unique_ptr<Measure>& measure);

Values column(const std::vector<Column>& columns, const std::string& name);

/// Equal to 1e-10, relative.
::testing::AssertionResult close(std::span<const double> found, const Values& expected);

}  // namespace betwixt::testing
