#include "paths/sweep_tables.hpp"

#include "graph/build.hpp"
#include "paths/accumulate/border.hpp"
#include "paths/search/breadth_first.hpp"
#include "paths/search/chain_search.hpp"
#include "paths/search/dead_end_search.hpp"
#include "paths/search/weighted.hpp"
#include "paths/search/wide_search.hpp"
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

std::uint64_t less(std::uint64_t bytes, std::uint64_t taken) {
  return bytes - std::min(bytes, taken);
}

}  // namespace

SweepTables::SweepTables(const SweptGraph& swept, const Needs& needs, const Shortcuts& shortcuts,
                         const Context& context, std::uint64_t sum_bytes, std::uint64_t score_bytes)
    : swept_(swept),
      needs_(needs),
      context_(context),
      scope_{.graph = swept.graph(),
             .cutoff = needs.cutoff,
             .edges = needs.edges,
             .distances_only = needs.distances_only,
             .simd = context.simd},
      sum_bytes_(sum_bytes),
      score_bytes_(score_bytes),
      fixed_bytes_(sum_bytes + state_per_node * swept.graph().nodes()) {
  const MemoryBudget& memory = context.memory;
  const Graph& graph = swept.graph();
  comfortable_bytes_ = memory.given
                           ? memory.limit
                           : modest_scratch(graph, memory.use().now + fixed_bytes_ + score_bytes);
  // A search that takes more memory must leave a batch plenty.
  const std::uint64_t scratch =
      std::min(comfortable_bytes_, memory.spare(fixed_bytes_ + score_bytes));
  const std::uint64_t spare = context.world.min(less(scratch / 2, batch_bytes(min_width)));
  if (context.world.root())
    strategy_ = choose_strategy(graph, needs, {swept.halo() != nullptr, spare, shortcuts});
  context.world.broadcast(strategy_);

  const ExtraBytes extra = build_search_tables();
  fixed_bytes_ += extra.each;
  comfortable_bytes_ = less(comfortable_bytes_, extra.total());
}

ExtraBytes SweepTables::build_search_tables() {
  const Communicator& world = context_.world;
  const Graph& graph = swept_.graph();
  if (graph.weighted) {
    world.together([&] {
      for (const Node degree : in_degrees(graph))
        scope_.largest_in_degree = std::max(scope_.largest_in_degree, degree);
    });
  }
  if (strategy_.search == SearchKind::wide)
    return {.each = (WideSearch::bytes_per_node - state_per_node) * graph.nodes()};
  if (strategy_.search == SearchKind::chains) {
    world.on_root([&] { chains_ = ChainTable(graph); });
    world.replicate(chains_);
    return chain_bytes(graph);
  }
  if (strategy_.search != SearchKind::dead_ends) return {};
  world.on_root([&] {
    const Array<double>& weights = swept_.prepared().target_weights;
    if (strategy_.leaves)
      leaves_ = cut_leaves(scope_.graph, weights.empty() ? nullptr : weights.data());
    dead_ends_ = DeadEnds(scope_.graph, needs_.edges);
  });
  if (strategy_.leaves) world.replicate(scope_.graph);
  world.replicate(leaves_);
  world.replicate(dead_ends_);
  return dead_end_bytes(graph, needs_.edges);
}

Strategy SweepTables::strategy() const {
  Strategy used = strategy_;
  used.leaves = scope_.graph.arcs() < swept_.graph().arcs();
  return used;
}

std::unique_ptr<Search> SweepTables::make_search(const SearchScope& scope) const {
  assert(strategy_.search != SearchKind::wide);
  if (strategy_.search == SearchKind::chains) return chain_search(scope, chains_);
  if (strategy_.search == SearchKind::dead_ends) return dead_end_search(scope, dead_ends_);
  return strategy_.search == SearchKind::weighted ? weighted_search(scope)
                                                  : breadth_first_search(scope);
}

std::uint64_t SweepTables::row_bytes(unsigned width) const {
  const std::uint64_t row_sets = needs_.distances_only ? 0 : needs_.linear ? 3 : 2;
  return row_sets * width * sizeof(double) +
         (swept_.halo() != nullptr ? Border::bytes_per_slot : 0);
}

std::uint64_t SweepTables::batch_bytes(unsigned width) const {
  const Graph& graph = swept_.graph();
  const std::uint64_t for_distances = graph.weighted ? (width + 10) * sizeof(double) : 0;
  // Lanes at different depths make several visits to a node, and several links of an edge.
  const std::uint64_t repeats = width > min_width ? 2 : 1;
  return graph.nodes() *
             (row_bytes(width) + for_distances + repeats * sizeof(Visit) + sizeof(Node)) +
         graph.edges() * repeats * ((graph.weighted ? 32U : 16U) + (needs_.edges ? 8U : 0U));
}

MemoryNeeds SweepTables::memory_needs() const {
  MemoryNeeds memory{"the search and its scores", score_bytes_, fixed_bytes_, fixed_bytes_};
  if (strategy_.search == SearchKind::wide) return memory;
  // How much of the graph lies within a cutoff shows only in the search.
  memory.least += needs_.cutoff == no_cutoff ? batch_bytes(min_width) : 0;
  // Rows of less than a cache line waste so much that one worker with whole lines is faster.
  memory.ample += batch_bytes(needs_.cutoff == no_cutoff ? line_lanes : min_width);
  return memory;
}

}  // namespace betwixt
