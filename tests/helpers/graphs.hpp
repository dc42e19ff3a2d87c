// Small graphs for the tests, and ways to look at their scores.
#pragma once

#include <gtest/gtest.h>

#include <optional>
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

/// Tenths and thirds give ties but for rounding, and the roots of 2, 8 and 18 do so without being
/// fractions. Wide lengths are thirds times 1, 30 or 900. Random ones never tie.
enum class Lengths { none, whole, tenths, thirds, roots, wide, random };
constexpr unsigned kinds_of_lengths = 7;

/// A lattice of about `nodes` nodes with gaps, chains, loose ends and an island, and if it is
/// directed with one-way streets.
Graph street_map(unsigned seed, bool directed, Lengths lengths, Node nodes);

/// From one to `most` rising limits. Each is the distance of some pair, if the graph has an arc.
Values some_distances(const Graph& graph, std::size_t most, unsigned seed);

/// `count` layers of `width` nodes, each with arcs to all of the next layer.
Graph layers(Node count, Node width, std::optional<double> length = {});

/// A ring of `nodes`, in which every tenth node also has an edge across.
Graph ring_with_chords(Node nodes, bool directed = false, bool weighted = false);

Values column(const std::vector<Column>& columns, const std::string& name);

/// Whether a strategy in words has this reduction or search.
::testing::AssertionResult names(const std::string& strategy, const std::string& part);

/// Equal to a relative `tolerance`. So where 0 is expected, only 0 will do.
::testing::AssertionResult close(std::span<const double> found, const Values& expected,
                                 double tolerance = 1e-10);

}  // namespace betwixt::testing
