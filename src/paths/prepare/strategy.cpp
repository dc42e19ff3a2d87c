#include "paths/prepare/strategy.hpp"

#include <array>
#include <numeric>

#include "graph/depth.hpp"
#include "paths/search/chain_search.hpp"
#include "paths/search/dead_end_search.hpp"
#include "paths/search/wide_search.hpp"

namespace betwixt {
namespace {

/// On roads and the like, near sources take the same paths but are never at the same depth. The
/// weighted search does not go by depth, so it lets them share their visits all the same.
bool is_deep(const Graph& graph) {
  return !graph.weighted && !graph.directed && graph.edges() <= 2 * Arc{graph.nodes()} &&
         depth_bounds(graph).at_least >= 200;
}

/// With fewer chains, the junctions cost more than the chains save.
bool is_mostly_chains(const Graph& graph) {
  Node in_chains = 0;
  for (Node v = 0; v < graph.nodes(); ++v) in_chains += static_cast<Node>(graph.degree(v) == 2);
  return graph.arcs() > 0 && Arc{2} * in_chains >= graph.arcs() / 2;
}

/// No edge is so short that a path could tie with itself without it.
bool has_distinct_lengths(const Graph& graph) {
  const double total = std::accumulate(graph.lengths.begin(), graph.lengths.end(), 0.0);
  return *std::min_element(graph.lengths.begin(), graph.lengths.end()) > 2 * tie_tolerance * total;
}

Shortcuts choose_shortcuts(const Graph& graph, const Needs& needs, bool partitioned) {
  Shortcuts chosen;
  if (needs.in_order) return chosen;
  // No rank sees enough of a partitioned graph to find balls; near labels are the next best thing.
  chosen.order = partitioned ? SourceOrder::by_label : SourceOrder::balls;
  // The others keep only the totals over all the pairs, however far apart.
  if (partitioned || needs.pivots || needs.distances || needs.cutoff != no_cutoff) return chosen;

  if (graph.directed) {
    if (needs.all_sources) chosen.order = SourceOrder::landmarks;
    // A feeder's own arc and its own end would earn nothing. With weights, that arc has a say in
    // which lengths tie.
    chosen.feeders = needs.all_sources && !needs.edges && !needs.endpoints && !graph.weighted;
    return chosen;
  }
  chosen.unit_lengths = needs.all_sources && is_deep(graph);
  // The closed forms count pairs, not paths. Splitting copies the cut vertices, and the copies need
  // numbers too.
  if (needs.stress || graph.nodes() > max_nodes / 2) return chosen;
  chosen.blocks = true;
  chosen.twins = !graph.weighted && !chosen.unit_lengths;
  chosen.one_end = needs.all_sources && needs.all_targets;
  return chosen;
}

SearchKind choose_search(const Graph& graph, const Needs& needs,
                         const Circumstances& circumstances) {
  if (needs.distances_only && !graph.weighted) return SearchKind::wide;
  // These two visit the nodes in an order of their own, and keep no distances.
  if (!circumstances.partitioned && !needs.distances && !needs.in_order &&
      needs.cutoff == no_cutoff) {
    const std::uint64_t spare = circumstances.spare_bytes;
    if (graph.directed && !graph.weighted && dead_end_bytes(graph, needs.edges).total() <= spare)
      return SearchKind::dead_ends;
    if (!graph.directed && graph.weighted && chain_bytes(graph).total() <= spare &&
        is_mostly_chains(graph) && has_distinct_lengths(graph))
      return SearchKind::chains;
  }
  return graph.weighted ? SearchKind::weighted : SearchKind::breadth_first;
}

}  // namespace

Strategy choose_strategy(const Graph& graph, const Needs& needs,
                         const Circumstances& circumstances) {
  Strategy chosen;
  chosen.shortcuts = circumstances.planned
                         ? *circumstances.planned
                         : choose_shortcuts(graph, needs, circumstances.partitioned);
  // Fewer twins save less than it costs to carry their counts through every pass.
  chosen.twins_one_in = 200;
  chosen.search = choose_search(graph, needs, circumstances);
  chosen.leaves = chosen.search == SearchKind::dead_ends && !needs.edges && !needs.endpoints;
  chosen.sources_per_unit = needs.in_order                      ? 1
                            : chosen.search == SearchKind::wide ? WideMask::lanes
                                                                : max_lanes;
  return chosen;
}

std::string Strategy::in_words() const {
  constexpr std::array orders = {"drawn order", "label order", "ball order", "landmark order"};
  constexpr std::array searches = {"breadth-first", "wide", "dead-end", "weighted", "chain"};
  std::string words;
  for (const auto& [used, name] : {std::pair(shortcuts.unit_lengths, "unit lengths"),
                                   {shortcuts.blocks, "blocks"},
                                   {shortcuts.twins, "twins"},
                                   {shortcuts.one_end, "one end"},
                                   {shortcuts.feeders, "feeders"},
                                   {leaves, "leaves"}}) {
    if (used) (words += name) += ", ";
  }
  return words + orders.at(static_cast<std::size_t>(shortcuts.order)) + ", " +
         searches.at(static_cast<std::size_t>(search)) + " search";
}

}  // namespace betwixt
