// Prints the bytes that exact betweenness of a small world moves for each source and edge, and the
// gigabytes a second that this comes to. They are counted from some batches' DAGs: what each loop
// reads and writes, whether or not a cache holds it.
//   sweep_bandwidth GRAPH
#include <iostream>

#include "io/read_graph.hpp"
#include "measures/plan.hpp"
#include "paths/brandes/sweep.hpp"
#include "paths/select.hpp"
#include "support/stopwatch.hpp"

namespace {

using namespace betwixt;

constexpr std::uint64_t dag_arc_bytes = sizeof(DagArc) + sizeof(Lanes);
constexpr std::uint64_t row_bytes = tile_lanes * sizeof(double);

/// The DAG arcs in some lanes, and the runs of them that have one tail.
std::pair<std::uint64_t, std::uint64_t> dag_arcs_and_runs(const Dag& dag, Lanes lanes) {
  std::uint64_t dag_arcs = 0;
  std::uint64_t runs = 0;
  Slot tail = no_node;
  for (std::size_t i = 0; i < dag.dag_arcs.size(); ++i) {
    if ((dag.arc_lanes[i] & lanes) == 0) continue;
    ++dag_arcs;
    runs += std::exchange(tail, dag.dag_arcs[i].tail) != dag.dag_arcs[i].tail ? 1U : 0U;
  }
  return {dag_arcs, runs};
}

/// With counts of 16 bits.
std::uint64_t bytes_of_batch(const Graph& graph, const Dag& dag, std::size_t sources) {
  const std::uint64_t nodes = dag.live().size();
  // The search and the finder each look at most at the arcs of every visit.
  std::uint64_t bytes = dag.dag_arcs.size() * dag_arc_bytes;
  for (const Visit visit : dag.visits)
    bytes += 2 * (sizeof(Node) + sizeof(Lanes)) * graph.degree(visit.slot);
  // The forward pass, the check of its counts, and their clearing.
  const auto [dag_arcs, runs] = dag_arcs_and_runs(dag, ~Lanes{0});
  bytes += dag_arcs * (dag_arc_bytes + 2 * row_bytes) + runs * row_bytes + nodes * 2 * row_bytes;
  // Each backward pass, with its seeds and its credits.
  for (unsigned first = 0; first < sources; first += tile_lanes) {
    const auto [own, tails] = dag_arcs_and_runs(dag, ((Lanes{1} << tile_lanes) - 1) << first);
    bytes += dag_arcs * dag_arc_bytes + own * row_bytes + tails * 2 * row_bytes +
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
  Query query;
  const Plan plan = make_plan(held, {query}, context);
  const SweptGraph swept(held, plan.prepared, plan.map, query, {}, context);
  query.reads_dags = true;
  context.forced_method = "direction-optimizing-bfs";
  const auto solver =
      select_method(make_task(swept, plan.reductions, plan.units, query, context, 0, 0)).solver;
  const Solver::Worker solve = solver->worker({.memory = context.memory.limit});
  Buffer<double> scores(swept.graph().nodes());
  const Pass pass{.nodes = scores.data()};
  double seconds = 0;
  std::uint64_t bytes = 0;
  std::uint64_t sources = 0;
  for (std::uint64_t place = 0; place < std::min<std::uint64_t>(plan.units.count(), 13); ++place) {
    const Stopwatch watch;
    const auto count_bytes = [&](Sweep& sweep, std::uint64_t /*first*/) {
      sweep.accumulate({&pass, 1});
      if (place == 0) return;  // it touches the rows for the first time
      seconds += watch.seconds();
      bytes += bytes_of_batch(swept.graph(), sweep.dag(), sweep.sources().size());
      sources += sweep.sources().size();
    };
    solve(plan.units.items_of(plan.units.at(place)), {.each_batch = count_bytes});
  }
  const auto moved = static_cast<double>(bytes);
  std::cout << moved / static_cast<double>(sources * swept.graph().edges()) << ' '
            << moved / seconds / 1e9 << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
