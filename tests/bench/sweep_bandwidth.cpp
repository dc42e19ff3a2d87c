// Prints the gigabytes a second of rows that the two vector passes move on a graph: one row for
// each link of each slab in each direction, and four for each node. Rows of tails stay in the cache
// and are not counted.
//   sweep_bandwidth GRAPH
#include <iostream>

#include "io/read_graph.hpp"
#include "measures/plan.hpp"
#include "paths/sweep.hpp"
#include "support/stopwatch.hpp"

int main(int argc, char** argv) try {
  using namespace betwixt;
  if (argc < 2) refuse("usage: sweep_bandwidth GRAPH");
  Context context;
  context.lanes = max_lanes;
  const HeldGraph held =
      HeldGraph::whole(context.world, read_graph(argv[1], {}, Notes()).network.graph);
  // A measure that reads distances gets no shortcuts.
  const Needs needs{.distances = true};
  const Plan plan = make_plan(held, {needs}, context);
  const SweptGraph swept(held, plan.prepared, plan.map, needs, {}, context);
  const SweepTables tables(swept, needs, {.planned = plan.shortcuts}, context, 0, 0);
  Sweep sweep(tables, {.memory = context.memory.limit});
  Buffer<double> scores(swept.graph().nodes());
  const Pass pass{.nodes = scores.data()};
  double seconds = 0;
  std::uint64_t rows = 0;
  for (std::uint64_t unit = 0; unit < plan.units.count(); unit += plan.units.count() / 12 + 1) {
    sweep.run(plan.units.items_of(unit).first, plan.units.items_of(unit).end,
              [&](std::uint64_t, unsigned count) {
                const Stopwatch watch;
                sweep.accumulate({&pass, 1});
                if (unit == 0) return;  // it touches the rows for the first time
                seconds += watch.seconds();
                for (unsigned first = 0; first < count; first += slab_lanes) {
                  for (const Lanes lanes :
                       std::span(sweep.dag().link_lanes).first(sweep.dag().links.size()))
                    rows += (lanes >> first) % (1U << slab_lanes) != 0 ? 2 : 0;
                  rows += 4 * sweep.dag().reached.size();
                }
              });
  }
  std::cout << static_cast<double>(rows * slab_lanes * sizeof(double)) / seconds / 1e9 << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
