#include "measures/estimate/trunk.hpp"

#include <cmath>

#include "engine/runner.hpp"
#include "engine/survey.hpp"
#include "graph/components.hpp"
#include "measures/betweenness.hpp"

namespace betwixt {
namespace {

/// A block of this many nodes costs no more to solve than so many pivots would spend in it.
Node largest_small_block(Node nodes) {
  return static_cast<Node>(std::clamp(std::sqrt(nodes), 2.0, 256.0));
}

/// On one rank, over ordered pairs.
Scores exact_scores(Graph graph, const EndWeights& weights, const Needs& needs,
                    const Context& context) {
  const Context alone{.threads = context.threads, .memory = context.memory, .simd = context.simd};
  HeldGraph held = HeldGraph::whole(alone.world, std::move(graph));
  const BetweennessOptions options{.edges = needs.edges};
  const Work work{
      .needs = Needs{.edges = needs.edges, .uneven = needs.uneven, .lopsided = needs.lopsided},
      .weights = {weights}};
  const Plan plan = make_plan(held, work, alone);
  const std::unique_ptr<Measure> measure = make_measure(options, {held, work, plan, alone});
  measure->units = plan.units;
  Runner(*measure, held, alone).run();
  return measure->scores(1);
}

/// Fills in what each node of the trunk stands for. Returns, for each node, the pairs that neither
/// the trunk nor the fringe credits it with: from the rest of its piece to the rest of the trunk.
Buffer<double> weigh_pieces(Trunk& trunk, const Graph& fringe, const EndWeights& weights) {
  const std::span<const Node> numbers = trunk.split.numbers;
  const Node n = fringe.nodes();
  const auto own = [&](Node v) { return weights.mass(v); };
  DisjointSets pieces = components(fringe);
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
  trunk.anchors = std::move(anchors);
  trunk.masses = std::move(masses);
  trunk.outside = sums_of_others(
      static_cast<Node>(kept.size()), n, [&](Node i) { return trunk.components[kept[i]]; },
      [&](Node i) { return trunk.masses[i]; });
  Buffer<double> across(n);
  for (const Node v : kept) across[v] = pairs_between(hanging[v], trunk.outside[numbers[v]]);
  return across;
}

/// To the fringe, a node of the trunk stands for itself and all that lies beyond it.
EndWeights weights_in_fringe(const Trunk& trunk, const EndWeights& weights) {
  Buffer<double> sources;
  Buffer<double> targets;
  for (Node v = 0; const Node number : trunk.split.numbers) {
    const Mass mass = weights.mass(v++) + (number == no_node ? Mass() : trunk.outside[number]);
    sources.push_back(mass.sources);
    targets.push_back(mass.targets);
  }
  return {std::move(sources), std::move(targets)};
}

void solve_on_root(Trunk& trunk, Graph fringe, const Work& exact, const Context& context) {
  const Needs& needs = exact.needs.value();
  const EndWeights& weights = exact.weights.ends;
  const Node n = fringe.nodes();
  Buffer<double> known = weigh_pieces(trunk, fringe, weights);
  Scores found = exact_scores(std::move(fringe), weights_in_fringe(trunk, weights), needs, context);
  for (const std::string& warning : found.warnings) context.notes.warn("{}", warning);
  for (Node v = 0; v < n; ++v) known[v] += found.nodes[0].values[v];
  if (needs.endpoints) {
    const Buffer<Mass> others = sums_of_others(
        n, n, [&](Node v) { return trunk.components[v]; }, [&](Node v) { return weights.mass(v); });
    for (Node v = 0; v < n; ++v) known[v] += pairs_between(weights.mass(v), others[v]);
  }
  trunk.split.known_nodes = std::move(known);
  if (needs.edges) trunk.split.known_edges = std::move(found.edges[0].values);
}

}  // namespace

Trunk find_trunk(const HeldGraph& held, const Context& context) {
  assert(!held.graph.directed);
  const Communicator& world = context.world;
  context.require((world.root() ? std::uint64_t{held.nodes()} * 112 : 0) +
                      (held.partitioned ? held.own_arcs() * 8 : 0),
                  "finding the graph's blocks");
  Trunk trunk;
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
    trunk.split.numbers = std::move(numbers);
    trunk.components = std::move(names);
  });
  context.replicate(trunk.split.numbers);
  return trunk;
}

void solve_fringe(Trunk& trunk, const HeldGraph& held, const Work& exact, const Context& context) {
  const Communicator& world = context.world;
  EdgeList fringe{held.nodes(), false, held.graph.weighted, {}, {}};
  stream_edges(
      held, world, [&](Node tail, Node head) { return !trunk.split.has_edge(tail, head); },
      [&](Node tail, Node head, double length) { fringe.add(tail, head, length); });
  world.on_root([&] { solve_on_root(trunk, build_graph(std::move(fringe)), exact, context); });
}

}  // namespace betwixt
