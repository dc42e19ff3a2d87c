#include "measures/shells.hpp"

#include <map>

#include "helpers/all_pairs.hpp"
#include "helpers/forced.hpp"
#include "helpers/naive_weights.hpp"

namespace betwixt::testing {
namespace {

const ShellTable& table(const std::vector<ShellTable>& tables, const std::string& name) {
  return *std::ranges::find(tables, name, &ShellTable::name);
}

/// The scores of the pairs with `from` < d ≤ `to`, by name; those of edges have a mark.
std::map<std::string, Values> naive_band(const Graph& graph, const AllPairs& pairs,
                                         const ShellsOptions& options, double from, double to) {
  const NaiveWeights weights(graph, {.node_weights = options.node_weights,
                                     .source_weights = options.source_weights,
                                     .target_weights = options.target_weights});
  const auto inside = [&](Node s, Node t) {
    return pairs.within(s, t, to) && !pairs.within(s, t, from);
  };
  const auto stress = [&](Node s, Node t) {
    return inside(s, t) ? weights.counted(s, t, 0) / (graph.directed ? 1 : 2) : 0;
  };
  const auto share = [&](Node s, Node t) { return stress(s, t) / pairs.paths(s, t); };
  std::map<std::string, Values> found = {{"betweenness", pairs.node_sums(share, options.endpoints)},
                                         {"stress", pairs.node_sums(stress, options.endpoints)},
                                         {"-betweenness", pairs.edge_sums(share)},
                                         {"-stress", pairs.edge_sums(stress)}};
  const auto add_totals = [&](const std::string& name, const Values& of_targets) {
    Values& totals = found[name] = Values(graph.nodes());
    for (Node s = 0; s < graph.nodes(); ++s) {
      for (Node t = 0; t < graph.nodes(); ++t) totals[s] += inside(s, t) ? of_targets[t] : 0;
    }
  };
  add_totals("size", Values(graph.nodes(), 1));
  if (const auto& given = options.node_weights ? options.node_weights : options.target_weights)
    add_totals("weight", *given);
  return found;
}

void expect_row(const Scores& found, std::size_t row,
                const std::map<std::string, Values>& expected) {
  ASSERT_EQ(found.node_shells.size() + found.edge_shells.size(), expected.size());
  for (const auto& [name, values] : expected) {
    const ShellTable shells =
        name[0] == '-' ? table(found.edge_shells, name.substr(1)) : table(found.node_shells, name);
    EXPECT_TRUE(close(shells.row(row), values)) << name << " in row " << row;
  }
}

bool weighs_ends_alike(const ShellsOptions& options) {
  return !options.source_weights && !options.target_weights;
}

TEST(Shells, EqualTheReferenceAtEachLength) {
  for (unsigned seed = 0; seed < 180; ++seed) {
    SCOPED_TRACE(seed);
    const bool dissects = seed >= 120;
    const Graph graph = dissects && seed % 7 < 3
                            ? street_map(seed, seed % 2 == 1, Lengths::none, 110)
                            : random_graph(seed, seed % 2 == 1, false, 80);
    const std::uint64_t depth = seed % 3 == 0 ? 1000000000 : (1 + seed % 4) * (dissects ? 3 : 1);
    ShellsOptions options{depth, true, seed % 8 >= 4};
    if (seed % 5 < 2) options = with_weights(options, graph.nodes(), seed);
    Forced method =
        dissects ? by_dissection(graph, weighs_ends_alike(options), seed / 2) : Forced();
    // The sweep that does the first shells follows the same plan.
    if (dissects && seed % 4 == 2)
      method.method = seed % 8 == 2 ? "multi-source-bfs" : "single-source";
    const Scores found =
        compute_by(method, graph, options, {.threads = 2, .lanes = 8U << (seed / 8 % 4)}).scores;
    const AllPairs pairs(graph);
    const std::size_t rows = found.node_shells[0].rows;
    for (std::size_t row = 0; row <= rows && row < depth; ++row) {
      const auto hops = static_cast<double>(row);
      const auto expected = naive_band(graph, pairs, options, hops, hops + 1);
      ASSERT_EQ(expected.at("size") == Values(graph.nodes()), row == rows);
      if (row < rows) expect_row(found, row, expected);
    }
    EXPECT_TRUE(
        close(column(found.nodes, "betweenness"),
              naive_band(graph, pairs, options, 0, static_cast<double>(depth)).at("betweenness")));
  }
}

/// Many are sums of lengths, so that paths tie with them.
Values random_radii(bool weighted, bool bounded, unsigned seed) {
  std::mt19937 random(seed);
  Values radii;
  for (unsigned steps = 0; radii.size() < 1 + seed % 4;) {
    steps += static_cast<unsigned>(1 + random() % 5);
    radii.push_back(steps * (weighted ? 0.1 : 0.5));
  }
  if (!bounded) radii.push_back(no_cutoff);
  return radii;
}

TEST(Shells, BandsEqualTheReferenceUnderEverySearch) {
  unsigned seed = 0;
  for (const std::string search : {"multi-source-bfs", "single-source", "label-correcting",
                                   "label-correcting:scattered", "bellman-ford", "phast"}) {
    for (int trial = 0; trial < 50; ++trial, ++seed) {
      SCOPED_TRACE(seed);
      const bool plain =
          search == "multi-source-bfs" || (search == "single-source" && seed % 4 < 2);
      const Graph graph = seed % 5 < 2 ? street_map(seed, seed % 2 == 1,
                                                    plain ? Lengths::none : Lengths::tenths, 90)
                                       : random_graph(seed, seed % 2 == 1, !plain, 80);
      const Values radii = random_radii(!plain, search != "phast" && seed % 7 != 0, seed);
      ShellsOptions options{.edges = true, .endpoints = seed % 8 >= 5, .radii = radii};
      if (seed % 3 == 0) options = with_weights(options, graph.nodes(), seed);
      Context context = context_for(seed);
      context.lanes = std::array{0U, 2U, 8U, 0U, 32U}.at(seed / 2 % 5);
      const Scores found = compute_by(by(search), graph, options, context).scores;
      const AllPairs pairs(graph);
      ASSERT_EQ(found.node_shells[0].rows, radii.size());
      for (std::size_t row = 0; row < radii.size(); ++row)
        expect_row(found, row,
                   naive_band(graph, pairs, options, row == 0 ? 0 : radii[row - 1], radii[row]));
      const double radius = radii[radii.size() / 2];
      const auto within = naive_band(graph, pairs, options, 0, radius);
      EXPECT_TRUE(close(column(found.nodes, name_within("stress", radius)), within.at("stress")));
      EXPECT_EQ(column(found.nodes, name_within("reach", radius)), within.at("size"));
      EXPECT_TRUE(close(column(found.edges, name_within("betweenness", radius)),
                        within.at("-betweenness")));
    }
  }
}

TEST(Shells, BandsEqualTheReferenceByDissection) {
  for (unsigned seed = 0; seed < 105; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph =
        seed % 3 == 0
            ? random_graph(seed, seed % 2 == 1, seed % 4 < 2, 60)
            : street_map(seed, seed % 5 < 2, static_cast<Lengths>(seed % kinds_of_lengths), 170);
    Values radii = some_distances(graph, 3, seed);
    if (seed % 4 != 0) radii.push_back(no_cutoff);
    ShellsOptions options{.edges = true, .endpoints = seed % 8 >= 5, .radii = radii};
    if (seed % 11 < 4) options = with_weights(options, graph.nodes(), seed);
    const Scores found = compute_by(by_dissection(graph, weighs_ends_alike(options), seed / 3),
                                    graph, options, context_for(seed))
                             .scores;
    const AllPairs pairs(graph);
    for (std::size_t row = 0; row < radii.size(); ++row)
      expect_row(found, row,
                 naive_band(graph, pairs, options, row == 0 ? 0 : radii[row - 1], radii[row]));
  }
}

}  // namespace
}  // namespace betwixt::testing
