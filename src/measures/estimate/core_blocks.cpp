#include "measures/estimate/core_blocks.hpp"

#include <cmath>

#include "engine/graph_scans.hpp"
#include "engine/runner.hpp"
#include "graph/components.hpp"
#include "measures/betweenness.hpp"

namespace betwixt {
namespace {

/// Solving a block of b nodes exactly costs no more than b pivots would spend in it.
Node largest_small_block(Node nodes) {
  return static_cast<Node>(std::clamp(std::sqrt(nodes), 2.0, 256.0));
}

/// Exact betweenness over ordered pairs, computed on this rank alone.
Scores exact_scores(Graph graph, const EndWeights& weights, const Query& query,
                    const Context& context) {
  const Context alone{.threads = context.threads, .memory = context.memory, .simd = context.simd};
  HeldGraph held = HeldGraph::whole(alone.world, std::move(graph));
  const BetweennessOptions options{.edges = query.edges};
  const Work work{.query = Query{.edges = query.edges,
                                 .nonuniform = query.nonuniform,
                                 .asymmetric = query.asymmetric},
                  .weights = {weights}};
  const Plan plan = make_plan(held, work, alone);
  const std::unique_ptr<Measure> measure = make_measure(options, {held, work, plan, alone});
  measure->units = plan.units;
  Runner(*measure, held, alone).run();
  return measure->scores(1);
}

/// Fills in `anchors`, `masses` and `outside`. Returns the credit to each core node v that both the
/// core and the periphery miss: the pairs between what hangs on v and the rest of v's component.
Buffer<double> weigh_pieces(CoreBlocks& core, const Graph& periphery, const EndWeights& weights) {
  const std::span<const Node> numbers = core.split.numbers;
  const Node n = periphery.nodes();
  const auto own = [&](Node v) { return weights.mass(v); };
  DisjointSets pieces = components(periphery);
  const Buffer<Mass> hanging = sums_of_others(
      n, n, [&](Node v) { return pieces.find(v); }, own);
  Buffer<Node> anchors(n, no_node);
  Buffer<Node> kept;
  Buffer<Mass> masses;
  for (Node v = 0; v < n; ++v) {
    if (numbers[v] == no_node) continue;
    anchors[pieces.find(v)] = numbers[v];
    kept.push_back(v);
    masses.push_back(own(v) + hanging[v]);
  }
  for (Node v = 0; v < n; ++v) anchors[v] = anchors[pieces.find(v)];
  core.anchors = std::move(anchors);
  core.masses = std::move(masses);
  core.outside = sums_of_others(
      static_cast<Node>(kept.size()), n, [&](Node i) { return core.components[kept[i]]; },
      [&](Node i) { return core.masses[i]; });
  Buffer<double> across(n);
  for (const Node v : kept) across[v] = pairs_between(hanging[v], core.outside[numbers[v]]);
  return across;
}

/// In the periphery, a core node weighs as much as itself plus its `outside`.
EndWeights weights_in_periphery(const CoreBlocks& core, const EndWeights& weights) {
  Buffer<double> sources;
  Buffer<double> targets;
  for (Node v = 0; const Node number : core.split.numbers) {
    const Mass mass = weights.mass(v++) + (number == no_node ? Mass() : core.outside[number]);
    sources.push_back(mass.sources);
    targets.push_back(mass.targets);
  }
  return {std::move(sources), std::move(targets)};
}

void solve_on_root(CoreBlocks& core, Graph periphery, const Work& exact, const Context& context) {
  const Query& query = exact.query.value();
  const EndWeights& weights = exact.weights.ends;
  const Node n = periphery.nodes();
  Buffer<double> known = weigh_pieces(core, periphery, weights);
  Scores found =
      exact_scores(std::move(periphery), weights_in_periphery(core, weights), query, context);
  for (const std::string& warning : found.warnings) context.notes.warn("{}", warning);
  for (Node v = 0; v < n; ++v) known[v] += found.nodes[0].values[v];
  if (query.endpoints) {
    const Buffer<Mass> others = sums_of_others(
        n, n, [&](Node v) { return core.components[v]; }, [&](Node v) { return weights.mass(v); });
    for (Node v = 0; v < n; ++v) known[v] += pairs_between(weights.mass(v), others[v]);
  }
  core.split.known_nodes = std::move(known);
  if (query.edges) core.split.known_edges = std::move(found.edges[0].values);
}

}  // namespace

CoreBlocks find_core_blocks(const HeldGraph& held, const Context& context) {
  assert(!held.graph.directed);
  const Communicator& world = context.world;
  context.require((world.root() ? std::uint64_t{held.nodes()} * 112 : 0) +
                      (held.partitioned ? held.own_arcs() * 8 : 0),
                  "finding the graph's blocks");
  CoreBlocks core;
  Graph whole = outline(held, world);
  world.on_root([&] {
    const Buffer<bool> kept =
        among_large_blocks(find_blocks(whole), largest_small_block(held.nodes()));
    DisjointSets sets = components(std::exchange(whole, {}));
    Buffer<Node> numbers;
    Buffer<Node> names;
    for (Node v = 0, next = 0; v < held.nodes(); ++v) {
      numbers.push_back(kept[v] ? next++ : no_node);
      names.push_back(sets.find(v));
    }
    core.split.numbers = std::move(numbers);
    core.components = std::move(names);
  });
  context.replicate(core.split.numbers);
  return core;
}

void solve_periphery(CoreBlocks& core, const HeldGraph& held, const Work& exact,
                     const Context& context) {
  const Communicator& world = context.world;
  EdgeList periphery{held.nodes(), false, held.graph.weighted, {}, {}};
  stream_edges(
      held, world, [&](Node tail, Node head) { return !core.split.has_edge(tail, head); },
      [&](Node tail, Node head, double length) { periphery.add(tail, head, length); });
  world.on_root([&] { solve_on_root(core, build_graph(std::move(periphery)), exact, context); });
}

}  // namespace betwixt
