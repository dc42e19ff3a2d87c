#include "paths/prepare/prepare.hpp"

#include <cassert>
#include <numeric>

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

/// The `seeds` are all nodes, in breadth-first order.
Buffer<Node> order_sources(const Reduction& reduction, const TwoWays& ways,
                           std::span<const Node> seeds, const Strategy& strategy) {
  Buffer<Node> sources = reduction.sources(strategy.shortcuts.one_end);
  switch (strategy.shortcuts.order) {
    case SourceOrder::balls:
      return ball_order(ways, seeds, sources, strategy.sources_per_unit);
    case SourceOrder::stars:
      return star_order(ways, seeds, sources);
    case SourceOrder::landmarks:
      return landmark_order(ways, sources, strategy.sources_per_unit);
    case SourceOrder::dissection:
      std::sort(sources.begin(), sources.end());
      return sources;
    default:
      return sources;
  }
}

/// Numbers the nodes so that the rows that a search uses together lie together, and returns the
/// sources in their order.
Buffer<Node> arrange(Reduction& reduction, const Strategy& strategy) {
  const Graph& graph = reduction.current.graph;
  const bool dissects = strategy.shortcuts.order == SourceOrder::dissection;
  if (dissects || !graph.directed) {
    // In a statement of its own, so that no view of the old graph keeps it alive.
    const Buffer<Node> nodes =
        dissects ? dissection_order(skeleton(graph)) : breadth_first_order({graph});
    reduction.renumber(nodes);
    Buffer<Node> seeds(graph.nodes());
    std::iota(seeds.begin(), seeds.end(), Node{0});
    return order_sources(reduction, {graph}, seeds, strategy);
  }
  // The reverse has to go before the new graph is made, so here the sources are ordered first.
  TwoWays ways{graph, reduction.turned ? reduction.given : reversed(graph)};
  Buffer<Node> nodes = breadth_first_order(ways);
  Buffer<Node> sources = order_sources(reduction, ways, nodes, strategy);
  // Few passes use the rows of sinks, and none those of leaves.
  Node* const sinks = std::stable_partition(nodes.begin(), nodes.end(),
                                            [&](Node v) { return graph.degree(v) > 0; });
  std::stable_partition(sinks, nodes.end(), [&](Node v) { return ways.degree(v) > 1; });
  ways = {};
  reduction.renumber(nodes);
  const Buffer<Node> places = places_in(nodes, graph.nodes());
  for (Node& source : sources) source = places[source];
  return sources;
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

  Buffer<Node> order = arrange(reduction, strategy);
  return std::move(reduction).finish(shortcuts, std::move(order), per_unit);
}

}  // namespace betwixt
