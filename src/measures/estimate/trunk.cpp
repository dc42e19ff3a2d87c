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

/// On one rank, with each node standing for so many.
Scores exact_scores(Graph graph, Array<double> weights, bool edges, const Context& context) {
  const Context alone{.threads = context.threads, .memory = context.memory, .simd = context.simd};
  HeldGraph held = HeldGraph::whole(alone.world, std::move(graph));
  const BetweennessOptions options{.edges = edges};
  Work work = work_of(options, held, alone);
  work.weights = std::move(weights);
  const Plan plan = make_plan(held, work, alone);
  const std::unique_ptr<Measure> measure = make_measure(options, {held, work, plan, alone});
  measure->units = plan.units;
  Runner(*measure, held, alone).run();
  return measure->scores(1);
}

void solve_on_root(Trunk& trunk, Graph fringe, const Needs& needs, const Context& context) {
  const std::span<const Node> reach = trunk.reach;
  const std::span<const Node> numbers = trunk.split.numbers;
  const Node n = fringe.nodes();
  Buffer<double> weights;
  Buffer<Node> anchors(n, no_node);
  // To the fringe, a node of the trunk stands for itself and all that lies beyond it.
  Buffer<double> beyond(n, 1);
  DisjointSets pieces = components(fringe);
  for (Node v = 0; v < n; ++v) {
    if (numbers[v] == no_node) continue;
    weights.push_back(pieces.size_of(v));
    anchors[pieces.find(v)] = numbers[v];
    beyond[v] += reach[v] - pieces.size_of(v);
  }
  for (Node v = 0; v < n; ++v) anchors[v] = anchors[pieces.find(v)];

  Scores found = exact_scores(std::move(fringe), std::move(beyond), needs.edges, context);
  for (const std::string& warning : found.warnings) context.notes.warn("{}", warning);
  Buffer<double>& known = found.nodes[0].values;
  for (Node v = 0; v < n; ++v) {
    // Neither part has the paths through a node of the trunk from its own piece to the rest.
    const double piece = pieces.size_of(v);
    const double across = numbers[v] == no_node ? 0 : (piece - 1) * (reach[v] - piece);
    known[v] = 2 * (known[v] + across + (needs.endpoints ? reach[v] - 1 : 0));
  }
  trunk.split.known_nodes = std::move(known);
  trunk.weights = std::move(weights);
  trunk.anchors = std::move(anchors);
  if (!needs.edges) return;
  for (double& score : found.edges[0].values) score *= 2;
  trunk.split.known_edges = std::move(found.edges[0].values);
}

}  // namespace

Trunk find_trunk(const HeldGraph& held, const Context& context) {
  assert(!held.graph.directed);
  const Communicator& world = context.world;
  context.require((world.root() ? std::uint64_t{held.nodes()} * 80 : 0) +
                      (held.partitioned ? held.own_arcs() * 8 : 0),
                  "finding the graph's blocks");
  Trunk trunk;
  Graph whole = outline(held, world);
  world.on_root([&] {
    const Buffer<bool> kept =
        among_large_blocks(find_blocks(whole), largest_small_block(held.nodes()));
    DisjointSets sets = components(std::exchange(whole, {}));
    Buffer<Node> numbers;
    Buffer<Node> reach;
    for (Node v = 0, next = 0; v < held.nodes(); ++v) {
      numbers.push_back(kept[v] ? next++ : no_node);
      reach.push_back(sets.size_of(v));
    }
    trunk.split.numbers = std::move(numbers);
    trunk.reach = std::move(reach);
  });
  context.replicate(trunk.split.numbers);
  return trunk;
}

void solve_fringe(Trunk& trunk, const HeldGraph& held, const Needs& needs, const Context& context) {
  const Communicator& world = context.world;
  EdgeList fringe{held.nodes(), false, held.graph.weighted, {}, {}};
  stream_edges(
      held, world, [&](Node tail, Node head) { return !trunk.split.has_edge(tail, head); },
      [&](Node tail, Node head, double length) { fringe.add(tail, head, length); });
  world.on_root([&] { solve_on_root(trunk, build_graph(std::move(fringe)), needs, context); });
}

}  // namespace betwixt
