#include "paths/brandes/sweep_tables.hpp"

#include "graph/build.hpp"
#include "paths/brandes/far_end.hpp"
#include "paths/brandes/tile_search.hpp"
#include "paths/methods/direction_optimizing_bfs/search.hpp"
#include "paths/methods/label_correcting/search.hpp"
#include "paths/methods/multi_source_bfs/search.hpp"
#include "paths/methods/single_source/search.hpp"
#include "paths/methods/topological/search.hpp"
#include "paths/methods/wide_bfs/search.hpp"
#include "paths/reduce/redundant_arcs.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

/// What a search keeps for every node, whether it reaches it or not.
constexpr std::uint64_t state_per_node = 40;

/// Left to itself, a rank with one worker stays under a gigabyte, or in proportion to a larger
/// graph.
std::uint64_t modest_scratch(const Graph& graph, std::uint64_t taken) {
  const std::uint64_t modest = std::max(900 * mebibyte, 150 * (graph.nodes() + graph.edges()));
  return modest - std::min(taken, modest / 2);
}

}  // namespace

SweepTables::SweepTables(const SweptGraph& swept, const Query& query, Resources resources,
                         const Context& context, std::uint64_t sum_bytes, std::uint64_t score_bytes)
    : swept_(swept),
      query_(query),
      context_(context),
      scope_{.graph = swept.graph(),
             .cutoff = query.cutoff,
             .edges = query.edges,
             .distances_only = query.distances_only,
             .distances = query.distances || query.keep_distances,
             .simd = context.simd,
             .credited_arcs = swept.mirrored_arcs()},
      sum_bytes_(sum_bytes),
      score_bytes_(score_bytes),
      fixed_bytes_(sum_bytes + state_per_node * swept.graph().nodes()) {
  const MemoryBudget& memory = context.memory;
  comfortable_bytes_ =
      memory.given ? memory.limit
                   : modest_scratch(swept.graph(), memory.use().now + fixed_bytes_ + score_bytes);
  settle_strategy(resources);
  const ExtraBytes extra = build_search_tables();
  fixed_bytes_ += extra.each;
  comfortable_bytes_ = left_of(comfortable_bytes_, extra.total());
}

void SweepTables::settle_strategy(Resources resources) {
  const Communicator& world = context_.world;
  const Graph& graph = swept_.graph();
  const SpareMemory spare = spare_beside_sums();
  const auto for_search = [&](std::uint64_t bytes) {
    return world.min(left_of(std::min(comfortable_bytes_, bytes), batch_bytes(min_width)));
  };
  resources.partitioned = swept_.halo() != nullptr;
  const std::span<const Node> sources = swept_.prepared().sources;
  resources.sources = sources.first(std::min<std::uint64_t>(sources.size(), query_.likely_sources));
  resources.spare_bytes = for_search(spare.each);
  resources.spare_with_tables = for_search(spare.alone);
  resources.short_of_memory = world.any(is_short_of_memory(spare));
  resources.table_users = world.min(world.on_this_host().size());
  // Shortcuts save so much time that they may take more than is modest. Ranks share a second copy.
  const std::uint64_t for_shortcuts = world.min(spare.alone) / (world.size() > 1 ? 2 : 1);
  Obstacle obstacle = Obstacle::none;
  std::uint64_t for_worker = 0;
  world.on_root([&] {
    strategy_ = choose_strategy(graph, query_, resources);
    obstacle = build_shortcut_tables(for_shortcuts);
    if (obstacle == Obstacle::none) for_worker = least_with_shortcuts();
  });
  world.broadcast(for_worker);
  if (world.any(for_worker > spare_beside_sums().each)) obstacle = Obstacle::memory;
  world.on_root([&] {
    if (obstacle == Obstacle::none) return;
    explain(obstacle);
    hierarchy_ = {};
    dissection_ = {};
    resources.without_shortcuts = true;
    resources.search.reset();
    strategy_ = choose_strategy(graph, query_, resources);
  });
  world.broadcast(strategy_);
}

bool SweepTables::is_short_of_memory(SpareMemory spare) const {
  if (!can_find_dag_arcs() || query_.cutoff != no_cutoff) return false;
  const Graph& graph = scope_.graph;
  const std::uint64_t with_dag_arcs =
      batch_bytes(line_lanes) + (graph.directed ? dead_end_bytes(graph, query_.edges).each : 0);
  return with_dag_arcs > lean_bytes(line_lanes) &&
         with_dag_arcs + fixed_bytes_ > (spare.each + fixed_bytes_) / context_.threads;
}

SpareMemory SweepTables::spare_beside_sums() const {
  return context_.spare(fixed_bytes_ + (swept_.makes_scores() ? score_bytes_ : 0));
}

Obstacle SweepTables::build_shortcut_tables(std::uint64_t bytes) {
  const Graph& graph = swept_.graph();
  if (strategy_.shortcut_bytes > bytes) return Obstacle::memory;
  if (strategy_.search == SearchKind::shortcuts) hierarchy_ = Hierarchy(graph, true);
  return strategy_.search == SearchKind::dissection ? dissection_.build(graph, bytes)
                                                    : Obstacle::none;
}

std::uint64_t SweepTables::least_with_shortcuts() const {
  if (strategy_.search == SearchKind::shortcuts)
    return tile_search_bytes(swept_.graph(), query_) + batch_bytes(min_width);
  return strategy_.search == SearchKind::dissection ? least_for_dissection() : 0;
}

void SweepTables::explain(Obstacle obstacle) const {
  const std::string cause =
      obstacle == Obstacle::memory    ? "there is too little memory for its tables"
      : obstacle == Obstacle::lengths ? "the shortest edge is too short beside the longest paths"
                                      : "there are too many shortest paths to count";
  context_.notes.note(
      "this graph has small separators, but the fast method for those is not used: {}", cause);
}

std::uint64_t SweepTables::least_for_dissection() const {
  return std::max(dissection_bytes(dissection_, pass_count(), tile_lanes), batch_bytes(min_width));
}

ExtraBytes SweepTables::build_search_tables() {
  const Communicator& world = context_.world;
  const Graph& graph = swept_.graph();
  if (strategy_.thinning > 0) {
    world.on_root([&] {
      Buffer<Arc> kept = drop_redundant_arcs(scope_.graph, query_.cutoff, strategy_.thinning);
      for (Arc& arc : kept) arc = scope_.credited_arcs.empty() ? arc : scope_.credited_arcs[arc];
      arc_numbers_ = std::move(kept);
    });
    context_.replicate(arc_numbers_);
    if (!arc_numbers_.empty()) {
      context_.replicate(scope_.graph);
      scope_.credited_arcs = arc_numbers_;
    }
  }
  if (strategy_.search == SearchKind::weighted && !graph.weighted) {
    world.on_root([&] { scope_.graph.lengths = Buffer<double>(graph.arcs(), 1); });
    context_.replicate(scope_.graph.lengths);
    scope_.graph.weighted = true;
  }
  if (strategy_.search == SearchKind::weighted || strategy_.search == SearchKind::scattered) {
    world.together([&] {
      for (const Node degree : in_degrees(scope_.graph))
        scope_.largest_in_degree = std::max(scope_.largest_in_degree, degree);
    });
  }
  if (strategy_.search == SearchKind::wide)
    return {.each = (WideSearch::bytes_per_node - state_per_node) * graph.nodes()};
  if (strategy_.search == SearchKind::dissection) context_.replicate(dissection_);
  if (strategy_.search == SearchKind::shortcuts) context_.replicate(hierarchy_);
  if (strategy_.search == SearchKind::shortcuts || strategy_.search == SearchKind::rounds)
    return {.each = tile_search_bytes(scope_.graph, query_)};
  if (strategy_.search != SearchKind::dead_ends) return {};
  world.on_root([&] {
    const Array<double>& weights = swept_.prepared().target_weights;
    if (strategy_.leaves)
      leaves_ = cut_leaves(scope_.graph, weights.empty() ? nullptr : weights.data());
    dead_ends_ = DeadEnds(scope_.graph, query_.edges);
  });
  if (strategy_.leaves) context_.replicate(scope_.graph);
  context_.replicate(leaves_);
  context_.replicate(dead_ends_);
  return dead_end_bytes(graph, query_.edges);
}

Strategy SweepTables::strategy() const {
  Strategy used = strategy_;
  used.leaves &= scope_.graph.arcs() < swept_.graph().arcs();
  if (arc_numbers_.empty()) used.thinning = 0;
  return used;
}

std::unique_ptr<Search> SweepTables::make_search(const SearchScope& scope, bool lean) const {
  if (lean) return level_search(scope, false);
  switch (strategy_.search) {
    case SearchKind::dead_ends:
      return dead_end_search(scope, dead_ends_);
    case SearchKind::weighted:
    case SearchKind::scattered:
      return weighted_search(scope, strategy_.search == SearchKind::scattered);
    case SearchKind::single:
    case SearchKind::dissection:
      return single_search(scope);
    case SearchKind::levels:
      return level_search(scope, true);
    case SearchKind::rounds:
      return tile_search(scope, distances_by_bellman_ford(scope));
    case SearchKind::shortcuts:
      return tile_search(scope, distances_by_phast(hierarchy_, scope.simd));
    default:
      assert(strategy_.search == SearchKind::breadth_first);
      return breadth_first_search(scope);
  }
}

unsigned SweepTables::fixed_width() const {
  if (strategy_.search == SearchKind::rounds || strategy_.search == SearchKind::shortcuts)
    return query_.distances_only ? tile_lanes : 1;
  return strategy_.search == SearchKind::single || strategy_.search == SearchKind::dissection ? 1
                                                                                              : 0;
}

unsigned SweepTables::tile_for(unsigned width) const {
  return std::min(
      width, query_.hop_cap != 0 ? far_end_lanes(query_.hop_cap, swept_.all_nodes()) : tile_lanes);
}

std::uint64_t SweepTables::row_bytes(unsigned width) const {
  const std::uint64_t for_sums = (query_.hop_cap + 1) * (marks_depths() || counts_hops() ? 2 : 1);
  const std::uint64_t for_decay = query_.decay.applies() && scope_.graph.weighted ? width : 0;
  const std::uint64_t row_sets = query_.distances_only ? 0 : 1 + for_sums;
  return (row_sets * std::max(tile_for(width), min_width) + for_decay) * sizeof(double) +
         query_.bands * sizeof(Lanes) + (swept_.halo() != nullptr ? HaloArcs::bytes_per_slot : 0);
}

std::uint64_t SweepTables::batch_bytes(unsigned width) const {
  const Graph& graph = scope_.graph;
  const std::uint64_t for_distances = graph.weighted ? (width + 10) * sizeof(double) : 0;
  // Lanes at different depths make several visits to a node, and several DAG arcs of an edge.
  const std::uint64_t repeats = width > min_width ? 2 : 1;
  const std::uint64_t for_dag =
      graph.nodes() * (for_distances + repeats * sizeof(Visit) + sizeof(Node)) +
      graph.edges() * repeats * ((graph.weighted ? 32U : 16U) + (query_.edges ? 8U : 0U));
  return graph.nodes() * row_bytes(width) + dag_copies() * for_dag;
}

std::uint64_t SweepTables::lean_bytes(unsigned width) const {
  // The 32 lanes of a batch in a small world come to a node at two or three depths.
  const std::uint64_t visits = width > min_width ? 3 : 1;
  return scope_.graph.nodes() * (row_bytes(width) + visits * sizeof(Visit) + sizeof(Node));
}

bool SweepTables::can_be_lean(std::uint64_t bytes) const {
  return can_find_dag_arcs() && fixed_width() == 0 &&
         lean_bytes(query_.cutoff == no_cutoff ? min_width : line_lanes) <= bytes;
}

MemoryNeeds SweepTables::memory_needs() const {
  MemoryNeeds memory{
      "the search and its scores", score_bytes_, 0, fixed_bytes_, fixed_bytes_, sum_bytes_};
  if (strategy_.search == SearchKind::wide) return memory;
  if (strategy_.search == SearchKind::dissection) {
    memory.least += least_for_dissection();
    memory.ample += dissection_bytes(dissection_, pass_count(), 512);
    return memory;
  }
  memory.can_share = true;
  if (strategy_.search == SearchKind::lean) {
    memory.least += lean_bytes(min_width);
    memory.ample += lean_bytes(line_lanes);
    return memory;
  }
  // How much of the graph lies within a cutoff shows only in the search. But some searches have a
  // row for every node, and any needs room for a small ball.
  const bool all_rows =
      fixed_width() != 0 && !(strategy_.search == SearchKind::single && scope_.graph.weighted);
  const std::uint64_t for_ball =
      (all_rows ? scope_.graph.nodes() * row_bytes(min_width) : 0) + mebibyte;
  memory.least +=
      std::min(batch_bytes(min_width), query_.cutoff == no_cutoff ? UINT64_MAX : for_ball);
  // Rows of less than a cache line waste so much that one worker with whole lines is faster.
  memory.ample += std::min(
      batch_bytes(query_.cutoff == no_cutoff && fixed_width() == 0 ? line_lanes : min_width),
      can_be_lean(UINT64_MAX) ? lean_bytes(line_lanes) : UINT64_MAX);
  return memory;
}

}  // namespace betwixt
