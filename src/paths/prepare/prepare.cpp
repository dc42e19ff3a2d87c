#include "paths/prepare/prepare.hpp"

#include <cassert>

#include "graph/build.hpp"
#include "graph/ordering.hpp"
#include "paths/dissection/order.hpp"
#include "paths/prepare/balls.hpp"
#include "paths/prepare/block_split.hpp"
#include "paths/prepare/feeders.hpp"
#include "paths/prepare/landmarks.hpp"
#include "paths/prepare/tree_fold.hpp"
#include "paths/prepare/twins.hpp"

namespace betwixt {
namespace {

/// Of the nodes as they are numbered before it.
struct Arrangement {
  Buffer<Node> nodes;
  Buffer<Node> sources;
};

/// In either order of the nodes, the rows that a search uses together lie together.
Arrangement arrange(const Reduction& reduction, const Strategy& strategy) {
  const Graph& graph = reduction.current.graph;
  const SourceOrder order = strategy.shortcuts.order;
  Buffer<Node> sources = reduction.sources(strategy.shortcuts.one_end);
  if (order == SourceOrder::dissection)
    return {dissection_order(skeleton(graph)), std::move(sources)};
  const TwoWays ways{graph, !graph.directed    ? Graph()
                            : reduction.turned ? reduction.given
                                               : reversed(graph)};
  Buffer<Node> nodes = breadth_first_order(ways);
  const std::uint64_t batch = strategy.sources_per_unit;
  if (order == SourceOrder::balls) sources = ball_order(ways, nodes, sources, batch);
  if (order == SourceOrder::stars) sources = star_order(ways, nodes, sources);
  if (order == SourceOrder::landmarks) sources = landmark_order(ways, sources, batch);
  if (graph.directed) {
    // Few passes use the rows of sinks, and none those of leaves.
    const auto sinks =
        std::ranges::stable_partition(nodes, [&](Node v) { return graph.degree(v) > 0; });
    std::ranges::stable_partition(sinks, [&](Node v) { return ways.degree(v) > 1; });
  }
  return {std::move(nodes), std::move(sources)};
}

}  // namespace

Preparation prepare(const Graph& graph, const Needs& needs, const NodeSet& sources,
                    const PairWeights& weights, const Strategy& strategy) {
  const Shortcuts& shortcuts = strategy.shortcuts;
  const std::uint64_t per_unit = strategy.sources_per_unit;
  // Only blocks and trees credit the ends of the paths that the other reductions take away.
  assert(shortcuts.blocks || shortcuts.trees || !shortcuts.twins || !needs.endpoints);
  assert(!shortcuts.trees || (shortcuts.one_end && !shortcuts.blocks));
  assert(!shortcuts.one_end || (!needs.lopsided && (!graph.directed || shortcuts.undirected)));

  Reduction reduction(graph, needs, sources, weights,
                      shortcuts.blocks || shortcuts.trees || shortcuts.twins || shortcuts.feeders);
  const Graph& reduced = reduction.current.graph;
  if (shortcuts.undirected) reduction.forget_directions();
  if (shortcuts.blocks) split_into_blocks(reduction, needs.endpoints);
  if (shortcuts.trees) fold_trees(reduction, needs.endpoints);
  if (shortcuts.twins) merge_twins(reduction, strategy.twins_one_in, needs.uneven && !needs.edges);
  // A source that outweighed a whole unit would skew the estimate from some of the units.
  if (shortcuts.feeders) reduction.adopt_feeders(fold_feeders(reduced, per_unit));

  auto [nodes, order] = arrange(reduction, strategy);
  reduction.renumber(nodes);
  const Buffer<Node> places = places_in(nodes, reduced.nodes());
  for (Node& source : order) source = places[source];
  if (shortcuts.order == SourceOrder::dissection) std::sort(order.begin(), order.end());
  return std::move(reduction).finish(shortcuts, std::move(order), per_unit);
}

}  // namespace betwixt
