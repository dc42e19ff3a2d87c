// Prints the bytes that exact betweenness of a small world moves for each source and edge, and the
// gigabytes a second that this comes to. They are counted from some batches' DAGs: what each loop
// reads and writes, whether or not a cache holds it.
//   sweep_bandwidth GRAPH
#include <iostream>

#include "io/read_graph.hpp"
#include "measures/plan.hpp"
#include "paths/sweep.hpp"
#include "support/stopwatch.hpp"

namespace {

using namespace betwixt;

constexpr std::uint64_t link_bytes = sizeof(Link) + sizeof(Lanes);
constexpr std::uint64_t row_bytes = slab_lanes * sizeof(double);

/// The links in some lanes, and the runs of them that have one tail.
std::pair<std::uint64_t, std::uint64_t> links_and_runs(const Dag& dag, Lanes lanes) {
  std::uint64_t links = 0;
  std::uint64_t runs = 0;
  Slot tail = no_node;
  for (std::size_t i = 0; i < dag.links.size(); ++i) {
    if ((dag.link_lanes[i] & lanes) == 0) continue;
    ++links;
    runs += std::exchange(tail, dag.links[i].tail) != dag.links[i].tail ? 1U : 0U;
  }
  return {links, runs};
}

/// With counts of 16 bits.
std::uint64_t bytes_of_batch(const Graph& graph, const Dag& dag, unsigned sources) {
  const std::uint64_t nodes = dag.live().size();
  // The search and the finder each look at most at the arcs of every visit.
  std::uint64_t bytes = dag.links.size() * link_bytes;
  for (const Visit visit : dag.visits)
    bytes += 2 * (sizeof(Node) + sizeof(Lanes)) * graph.degree(visit.slot);
  // The forward pass, the check of its counts, and their clearing.
  const auto [links, runs] = links_and_runs(dag, ~Lanes{0});
  bytes += links * (link_bytes + 2 * row_bytes) + runs * row_bytes + nodes * 2 * row_bytes;
  // Each backward pass, with its seeds and its credits.
  for (unsigned first = 0; first < sources; first += slab_lanes) {
    const auto [own, tails] = links_and_runs(dag, ((Lanes{1} << slab_lanes) - 1) << first);
    bytes += links * link_bytes + own * row_bytes + tails * 2 * row_bytes +
             nodes * 2 * (row_bytes / 4 + row_bytes + sizeof(double));
  }
  return bytes;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) refuse("usage: sweep_bandwidth GRAPH");
  Context context;
  context.lanes = max_lanes;
  const HeldGraph held =
      HeldGraph::whole(context.world, read_graph(argv[1], {}, Notes()).network.graph);
  const Needs needs;
  const Plan plan = make_plan(held, {needs}, context);
  const SweptGraph swept(held, plan.prepared, plan.map, needs, {}, context);
  const SweepTables tables(swept, needs, {.planned = plan.shortcuts}, context, 0, 0);
  if (tables.strategy().search != SearchKind::levels) refuse("this graph is no small world");
  Sweep sweep(tables, {.memory = context.memory.limit});
  Buffer<double> scores(swept.graph().nodes());
  const Pass pass{.nodes = scores.data()};
  double seconds = 0;
  std::uint64_t bytes = 0;
  std::uint64_t sources = 0;
  for (std::uint64_t place = 0; place < std::min<std::uint64_t>(plan.units.count(), 13); ++place) {
    const Stretch items = plan.units.items_of(plan.units.at(place));
    const Stopwatch watch;
    sweep.run(items.first, items.end, [&](std::uint64_t, unsigned count) {
      sweep.accumulate({&pass, 1});
      if (place == 0) return;  // it touches the rows for the first time
      seconds += watch.seconds();
      bytes += bytes_of_batch(swept.graph(), sweep.dag(), count);
      sources += count;
    });
  }
  const auto moved = static_cast<double>(bytes);
  std::cout << moved / static_cast<double>(sources * swept.graph().edges()) << ' '
            << moved / seconds / 1e9 << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
