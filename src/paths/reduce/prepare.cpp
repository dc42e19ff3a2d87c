#include "paths/reduce/prepare.hpp"

#include <cassert>

#include "graph/build.hpp"
#include "graph/ordering.hpp"
#include "graph/parallel_blocks.hpp"
#include "paths/hierarchy/order.hpp"
#include "paths/reduce/balls.hpp"
#include "paths/reduce/block_split.hpp"
#include "paths/reduce/landmarks.hpp"
#include "paths/reduce/pendant_sources.hpp"
#include "paths/reduce/tree_fold.hpp"
#include "paths/reduce/twins.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// Twins are merged only if more than one node in this many has a twin. With fewer, carrying their
/// counts through every pass costs more than it saves.
constexpr std::uint64_t twins_one_in = 200;

/// The `seeds` are all nodes, in breadth-first order.
Buffer<Node> order_sources(const Reducer& reducer, const UndirectedView& view,
                           std::span<const Node> seeds, const Recipe& recipe) {
  Buffer<Node> sources = reducer.sources(recipe.reductions.one_end);
  switch (recipe.reductions.order) {
    case SourceOrder::balls:
      return ball_order(view, seeds, sources, recipe.sources_per_unit);
    case SourceOrder::stars:
      return star_order(view, seeds, sources);
    case SourceOrder::landmarks:
      return landmark_order(view, sources, recipe.sources_per_unit);
    case SourceOrder::dissection:
      if (!std::ranges::is_sorted(sources)) std::ranges::sort(sources);
      return sources;
    default:
      return sources;
  }
}

/// Renumbers the nodes for locality in the searches, and returns the sources in order.
Buffer<Node> arrange(Reducer& reducer, const Recipe& recipe) {
  const Graph& graph = reducer.current.graph;
  const bool dissects = recipe.reductions.order == SourceOrder::dissection;
  if (dissects || !graph.directed) {
    // A separate statement, so that no temporary view keeps the old graph alive in renumber().
    const Buffer<Node> nodes =
        dissects ? dissection_order(skeleton(graph)) : breadth_first_order({graph});
    reducer.renumber(nodes);
    return order_sources(reducer, {graph}, tabulate(graph.nodes(), [](Node v) { return v; }),
                         recipe);
  }
  // Order the sources first, so that the reversed graph is freed before renumber() builds a graph.
  UndirectedView view{graph, reducer.turned ? reducer.given : reversed(graph)};
  Buffer<Node> nodes = breadth_first_order(view);
  Buffer<Node> sources = order_sources(reducer, view, nodes, recipe);
  // Put sinks last, and leaves last of all: few passes use a sink's row, and none a leaf's.
  Node* const sinks = std::stable_partition(nodes.begin(), nodes.end(),
                                            [&](Node v) { return graph.degree(v) > 0; });
  std::stable_partition(sinks, nodes.end(), [&](Node v) { return view.degree(v) > 1; });
  view = {};
  reducer.renumber(nodes);
  const Buffer<Node> places = places_in(nodes, graph.nodes());
  for (Node& source : sources) source = places[source];
  return sources;
}

}  // namespace

Preparation prepare(const Graph& graph, const Query& query, const NodeSet& sources,
                    const PairWeights& weights, const Recipe& recipe) {
  const Reductions& reductions = recipe.reductions;
  const std::uint64_t per_unit = recipe.sources_per_unit;
  // Merging twins removes paths, and only the block and tree reductions credit their end points.
  assert(reductions.blocks || reductions.trees || !reductions.twins || !query.endpoints);
  assert(!reductions.trees || (reductions.one_end && !reductions.blocks));
  assert(!reductions.one_end || (!query.asymmetric && (!graph.directed || reductions.undirected)));

  Reducer reducer(
      graph, query, sources, weights,
      reductions.blocks || reductions.trees || reductions.twins || reductions.pendant_sources);
  const Graph& reduced = reducer.current.graph;
  if (reductions.undirected) reducer.forget_directions();
  // A depth-first numbering puts the nodes of a clique side by side, and so into one tile. That is
  // worth a search on one thread if all nodes are then swept.
  const bool depth_first = query.all_sources && (reductions.order == SourceOrder::balls ||
                                                 reductions.order == SourceOrder::stars);
  if (reductions.blocks)
    split_into_blocks(reducer, query.endpoints,
                      depth_first ? find_blocks : find_blocks_in_parallel);
  if (reductions.trees) fold_trees(reducer, query.endpoints);
  if (reductions.twins) merge_twins(reducer, twins_one_in, query.nonuniform && !query.edges);
  // Limit the folding: a source heavier than a whole unit would skew a checkpoint's estimate.
  if (reductions.pendant_sources)
    reducer.adopt_pendant_sources(fold_pendant_sources(reduced, per_unit));

  Buffer<Node> order = arrange(reducer, recipe);
  return std::move(reducer).finish(reductions, std::move(order), per_unit);
}

}  // namespace betwixt
