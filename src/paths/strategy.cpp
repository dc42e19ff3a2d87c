#include "paths/strategy.hpp"

#include <array>
#include <bit>

#include "graph/build.hpp"
#include "paths/brandes/tile_search.hpp"
#include "paths/hierarchy/elimination_tree.hpp"
#include "paths/hierarchy/order.hpp"
#include "paths/methods/topological/search.hpp"
#include "paths/methods/wide_bfs/search.hpp"
#include "paths/profile.hpp"

namespace betwixt {
namespace {

/// A graph whose mean shortest path has more hops than this is deep.
constexpr double many_hops = 64;
constexpr double few_hops = 10;

bool has_room(const Resources& resources, ExtraBytes bytes) {
  return bytes.each + bytes.tables / resources.table_users <= resources.spare_bytes &&
         bytes.total() <= resources.spare_with_tables;
}

/// The reductions and the dissection keep only the totals over all the pairs, however far apart.
bool wants_only_totals(const Query& query) {
  return !query.pivots && !query.trips && !query.distances && query.cutoff == no_cutoff;
}

/// In a small world, most nodes are on two or three levels of a breadth-first search. Roads,
/// lattices and other networks in space have many narrow ones.
bool is_spatial(const Graph& graph) {
  return widest_level({graph, graph.directed ? reversed({true, false, graph.offsets, graph.heads})
                                             : Graph()}) < 0.125;
}

/// If it is spatial. Ordering a graph takes as long as some hundred searches, and far longer on a
/// small world, where it is of no use either.
bool is_worth_dissecting(const Graph& graph, const Query& query, std::uint64_t sources) {
  if (query.cutoff != no_cutoff || graph.arcs() > most_arcs_to_order / 2) return false;
  // Without weights, one source's DAG is found sooner than its distances by shortcuts are turned
  // into one.
  if (!graph.weighted && !wants_only_totals(query) && !query.distances_only) return false;
  // A graph as sparse as a road map is mostly ordered before METIS gets it.
  const bool thin = graph.arcs() <= Arc{3} * graph.nodes();
  const std::uint64_t enough = !graph.weighted ? 2048 : thin && graph.nodes() >= 512 ? 96 : 256;
  return sources >= enough;
}

Reductions choose_reductions(const Graph& graph, const Query& query, const Resources& resources) {
  Reductions chosen;
  if (query.in_order) return chosen;
  // No rank sees enough of a partitioned graph to find balls; near labels are the next best thing.
  if (resources.partitioned) return {.order = SourceOrder::by_label};
  chosen.undirected = graph.directed && graph.arcs() > 0 && is_symmetric(graph);
  Graph taken = graph;
  taken.directed &= !chosen.undirected;
  const bool large = is_worth_dissecting(taken, query, resources.source_count);
  const bool dissects = large && is_spatial(taken);
  chosen.order = dissects ? SourceOrder::dissection : SourceOrder::balls;
  // Each band gets only the paths into it, so its passes have half as much to do from one end.
  chosen.one_end = query.bands != 0 && !taken.directed && !query.asymmetric;
  if (!wants_only_totals(query)) return chosen;

  if (taken.directed) {
    if (dissects) return chosen;
    if (query.all_sources) chosen.order = SourceOrder::landmarks;
    // A pendant source's own arc and its own end would earn nothing. With weights, that arc has a
    // say in which lengths tie.
    chosen.pendant_sources =
        query.all_sources && !query.edges && !query.endpoints && !graph.weighted;
    return chosen;
  }
  if (large && !dissects && !graph.weighted && query.all_sources) chosen.order = SourceOrder::stars;
  // Splitting copies the cut vertices, and the copies need numbers too.
  if (graph.nodes() > max_nodes / 2) return chosen;
  chosen.one_end =
      !query.asymmetric && (query.nonuniform || (query.all_sources && query.all_targets));
  // The closed forms of blocks count pairs, not paths. Those of trees need the sweep's help.
  chosen.blocks = !query.stress;
  chosen.trees = query.stress && chosen.one_end && !dissects;
  chosen.twins = (chosen.blocks || chosen.trees) && !graph.weighted && !dissects;
  return chosen;
}

std::uint64_t choose_unit(const Graph& graph, const Query& query, const Reductions& reductions,
                          std::uint64_t sources) {
  if (query.in_order) return 1;
  // The more sources a unit has, the more of them merge, but the fewer workers have work.
  if (reductions.order == SourceOrder::dissection && wants_only_totals(query))
    return std::clamp<std::uint64_t>(std::bit_floor(sources / 32), 256, 4096);
  return query.distances_only && !graph.weighted ? WideMask::lanes : max_lanes;
}

/// The fill of a graph that is numbered by nested dissection, if its shortcuts can be found in a
/// small part of the time that the sources would take without them.
std::optional<Fill> affordable_fill(const Graph& graph, const Query& query,
                                    const Resources& resources) {
  if (resources.planned->order != SourceOrder::dissection || resources.without_shortcuts) return {};
  // A search by shortcuts takes every node, whether a source reaches it or not.
  const Graph plain{graph.directed, false, graph.offsets, graph.heads, {}};
  if (!wants_only_totals(query) && probe(plain, resources.sources, no_cutoff).reach < 0.03)
    return {};
  // Shortcuts are numbered in 32 bits.
  const std::optional<Fill> fill =
      count_fill(skeleton(graph), std::min(Arc{256} * graph.nodes(), Arc{1} << 30U));
  // Without weights, ties keep most of the shortcuts, and the other searches are faster.
  const double pairs = static_cast<double>(resources.sources.size()) * graph.nodes();
  return fill && fill->triangles <= (graph.weighted ? 2 * pairs : pairs / 8) ? fill : std::nullopt;
}

/// Whether a batch is a small ball, whose sources come to most nodes by the same paths.
bool sources_are_near(const Graph& graph, const Query& query, const Resources& resources,
                      const Probe& seen) {
  return !query.in_order && 4 * resources.sources.size() >= graph.nodes() &&
         seen.lanes_per_node >= 8 && (seen.hops > many_hops || is_spatial(graph));
}

SearchKind choose_unweighted(const Graph& graph, const Query& query, const Resources& resources,
                             const Probe& seen) {
  // In a deep graph, near sources take the same paths but are seldom at the same depth. The
  // weighted search does not go by depth.
  const ExtraBytes for_lengths{8 * graph.arcs(),
                               8 * graph.arcs() + 96 * std::uint64_t{graph.nodes()}};
  if (seen.hops > many_hops && seen.lanes_per_visit < 6 && has_room(resources, for_lengths) &&
      !query.distances && !resources.planned->twins &&
      sources_are_near(graph, query, resources, seen))
    return SearchKind::weighted;
  if (seen.lanes_per_visit < 2) return SearchKind::single;
  // Two looks at the arcs pay where a few levels are wide. Within a cutoff, a search is to follow
  // the size of the ball, and a band takes the start of a list of DAG arcs.
  if (!graph.directed && seen.hops <= few_hops && query.cutoff == no_cutoff && query.bands == 0)
    return SearchKind::levels;
  // This one visits the nodes in an order of its own, and keeps no distances.
  const bool by_dead_ends = graph.directed && !query.distances && !query.in_order &&
                            query.cutoff == no_cutoff &&
                            has_room(resources, dead_end_bytes(graph, query.edges));
  return by_dead_ends ? SearchKind::dead_ends : SearchKind::breadth_first;
}

SearchKind choose_weighted(const Graph& graph, const Query& query, const Resources& resources,
                           const Probe& seen) {
  if (sources_are_near(graph, query, resources, seen)) return SearchKind::weighted;
  // Rounds take every node, the more often the more hops its paths have.
  const bool by_rounds = seen.reach >= 0.1 && seen.hops <= many_hops &&
                         resources.sources.size() >= tile_lanes / 2 && graph.arcs() < no_node &&
                         tile_search_bytes(graph, query) <= resources.spare_bytes;
  return by_rounds ? SearchKind::rounds : SearchKind::single;
}

SearchKind choose_search(const Graph& graph, const Query& query, const Resources& resources) {
  if (query.distances_only && !graph.weighted) return SearchKind::wide;
  if (resources.partitioned) {
    if (!graph.weighted) return SearchKind::breadth_first;
    return query.all_sources ? SearchKind::weighted : SearchKind::scattered;
  }
  if (resources.short_of_memory) return SearchKind::lean;
  // A probe would take a good part of the time of so small a graph, whose sources are all near.
  const Probe seen = graph.nodes() <= 256 ? Probe{1, 1, max_lanes, max_lanes}
                                          : probe(graph, resources.sources, query.cutoff);
  return graph.weighted ? choose_weighted(graph, query, resources, seen)
                        : choose_unweighted(graph, query, resources, seen);
}

/// A twentieth of the arcs that the searches may look at.
double choose_thinning(const Graph& graph, const Query& query, SearchKind search,
                       const Resources& resources) {
  // What is left counts as directed, so a search may take twice as much for its DAG arcs.
  const ExtraBytes bytes{
      40 * graph.arcs(),
      16 * graph.arcs() + (search == SearchKind::rounds ? 2 * tile_search_bytes(graph, query) : 0)};
  const bool helps = graph.weighted && !resources.partitioned && search != SearchKind::shortcuts &&
                     search != SearchKind::dissection && graph.arcs() >= Arc{4} * graph.nodes() &&
                     resources.sources.size() >= max_lanes && has_room(resources, bytes);
  return helps ? static_cast<double>(resources.sources.size()) * static_cast<double>(graph.arcs()) /
                     20
               : 0;
}

}  // namespace

Strategy choose_strategy(const Graph& graph, const Query& query, const Resources& resources) {
  Strategy chosen;
  if (!resources.planned) {
    chosen.reductions = choose_reductions(graph, query, resources);
    chosen.sources_per_unit = choose_unit(graph, query, chosen.reductions, resources.source_count);
    // Fewer twins save less than it costs to carry their counts through every pass.
    chosen.twins_one_in = 200;
    return chosen;
  }
  chosen.reductions = *resources.planned;
  if (resources.search) {
    chosen.search = *resources.search;
  } else if (const std::optional<Fill> fill = affordable_fill(graph, query, resources)) {
    chosen.search = wants_only_totals(query) ? SearchKind::dissection : SearchKind::shortcuts;
    chosen.shortcuts = fill->edges;
    chosen.shortcut_bytes = fill->edges * (graph.directed ? 44 : 24);
  } else {
    chosen.search = choose_search(graph, query, resources);
  }
  chosen.leaves =
      chosen.search == SearchKind::dead_ends && !query.trips && !query.edges && !query.endpoints;
  chosen.thinning = choose_thinning(graph, query, chosen.search, resources);
  return chosen;
}

std::string Strategy::in_words() const {
  constexpr std::array orders = {"drawn order",    "label order",      "ball order",
                                 "landmark order", "dissection order", "star order"};
  constexpr std::array searches = {
      "breadth-first search", "wide search",          "dead-end search",  "weighted search",
      "scattered search",     "single-source search", "search in rounds", "search by leaps",
      "dissection",           "search by levels",     "lean search"};
  std::string words;
  for (const auto& [used, name] : {std::pair(reductions.undirected, "undirected"),
                                   {reductions.unit_lengths, "unit lengths"},
                                   {reductions.blocks, "blocks"},
                                   {reductions.trees, "trees"},
                                   {reductions.twins, "twins"},
                                   {reductions.one_end, "one end"},
                                   {reductions.pendant_sources, "feeders"},
                                   {leaves, "leaves"},
                                   {thinning > 0, "fewer arcs"}}) {
    if (used) (words += name) += ", ";
  }
  return words + orders.at(static_cast<std::size_t>(reductions.order)) + ", " +
         searches.at(static_cast<std::size_t>(search));
}

}  // namespace betwixt
