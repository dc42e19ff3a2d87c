#include "paths/prepare/prepare.hpp"

#include <cassert>

#include "graph/build.hpp"
#include "graph/ordering.hpp"
#include "paths/dissection/order.hpp"
#include "paths/prepare/balls.hpp"
#include "paths/prepare/block_split.hpp"
#include "paths/prepare/feeders.hpp"
#include "paths/prepare/landmarks.hpp"
#include "paths/prepare/twins.hpp"

namespace betwixt {

Preparation prepare(const Graph& graph, const Needs& needs, const NodeSet& sources,
                    const PairWeights& weights, const Strategy& strategy) {
  const Shortcuts& shortcuts = strategy.shortcuts;
  const std::uint64_t per_unit = strategy.sources_per_unit;
  // Only the block split credits the ends of the paths that the other reductions take away.
  assert(shortcuts.blocks || !shortcuts.twins || !needs.endpoints);
  assert(!shortcuts.one_end || (!needs.lopsided && (!graph.directed || shortcuts.undirected)));

  Reduction reduction(graph, needs, sources, weights,
                      shortcuts.blocks || shortcuts.twins || shortcuts.feeders);
  const Graph& reduced = reduction.current.graph;
  if (shortcuts.undirected) reduction.forget_directions();
  if (shortcuts.blocks) split_into_blocks(reduction, needs.endpoints);
  if (shortcuts.twins) merge_twins(reduction, strategy.twins_one_in, needs.uneven && !needs.edges);
  // Either way, the rows that a search uses together then lie together.
  const bool dissects = shortcuts.order == SourceOrder::dissection;
  reduction.renumber(dissects ? dissection_order(skeleton(reduced))
                              : breadth_first_order(skeleton(reduced)));
  // A source that outweighed a whole unit would skew the estimate from some of the units.
  if (shortcuts.feeders) reduction.adopt_feeders(fold_feeders(reduced, per_unit));

  Buffer<Node> order = reduction.sources(shortcuts.one_end);
  if (dissects) std::sort(order.begin(), order.end());
  if (shortcuts.order == SourceOrder::balls) order = ball_order(skeleton(reduced), order, per_unit);
  if (shortcuts.order == SourceOrder::landmarks) order = landmark_order(reduced, order, per_unit);
  return std::move(reduction).finish(shortcuts, std::move(order), per_unit);
}

}  // namespace betwixt
