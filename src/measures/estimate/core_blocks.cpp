#include "measures/estimate/core_blocks.hpp"

#include <cmath>
#include <numeric>

#include "engine/graph_scans.hpp"
#include "engine/runner.hpp"
#include "graph/components.hpp"
#include "graph/parallel_blocks.hpp"
#include "measures/betweenness.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// Solving a block of b nodes exactly costs no more than b pivots would spend in it.
Node largest_small_block(Node nodes) {
  return static_cast<Node>(std::clamp(std::sqrt(nodes), 2.0, 256.0));
}

/// Exact betweenness over ordered pairs, on this thread alone.
Scores exact_scores(Graph graph, const EndWeights& weights, const Query& query,
                    const Context& context) {
  const Context alone{.memory = context.memory, .simd = context.simd};
  HeldGraph held = HeldGraph::whole(alone.world, std::move(graph));
  const BetweennessOptions options{.edges = query.edges};
  const Work work{.query = Query{.edges = query.edges,
                                 .nonuniform = query.nonuniform,
                                 .asymmetric = query.asymmetric},
                  .weights = {weights}};
  const Plan plan = make_plan(held, work, alone);
  const std::unique_ptr<Measure> measure = make_measure(options, {held, work, plan, alone});
  measure->units = plan.units;
  Runner runner(*measure, held, alone);
  runner.run([stop = Interruptible::current()](const RunProgress&) {
    return stop() ? StopRequest::cancel : StopRequest::none;
  });
  if (!runner.pending_work().empty()) throw Interrupted();
  return measure->scores(1);
}

/// The `attached` nodes, in groups of whole components. Each group's nodes ascend. The
/// scores go into the plan, so they must not depend on the threads: the groups are the same for any
/// number, and one thread adds up all the sums of a group.
std::vector<std::vector<Node>> group_pieces(Node nodes, std::span<const Node> attached,
                                            DisjointSets& pieces) {
  constexpr std::size_t enough = 4096;
  std::vector<std::vector<Node>> groups;
  Buffer<Node> group_of(nodes);  // by piece, from 1
  std::size_t in_last = enough;
  for (const Node v : attached) {
    Node& group = group_of[pieces.find(v)];
    if (group == 0) {
      if (in_last >= enough) groups.emplace_back();
      in_last = in_last >= enough ? pieces.size_of(v) : in_last + pieces.size_of(v);
      group = static_cast<Node>(groups.size());
    }
    groups[group - 1].push_back(v);
  }
  return groups;
}

/// The subgraph on one of those groups, in time that does not depend on the others.
Graph graph_of_group(const Graph& periphery, std::span<const Node> group) {
  EdgeList list{static_cast<Node>(group.size()), false, periphery.weighted};
  for (Node i = 0; i < group.size(); ++i) {
    for (Arc a = periphery.offsets[group[i]]; a < periphery.offsets[group[i] + 1]; ++a) {
      if (periphery.heads[a] < group[i]) continue;
      list.add(
          i, static_cast<Node>(std::ranges::lower_bound(group, periphery.heads[a]) - group.begin()),
          periphery.length(a));
    }
  }
  return build_graph(std::move(list));
}

/// Fills in `anchors`, `masses` and `outside`. Returns the credit to each core node v that both the
/// core and the periphery miss: the pairs between what hangs on v and the rest of v's component.
Buffer<double> weigh_pieces(CoreBlocks& core, std::span<const Node> attached, DisjointSets& pieces,
                            const EndWeights& weights) {
  const std::span<const Node> numbers = core.split.numbers;
  const auto n = static_cast<Node>(numbers.size());
  const auto own = [&](Node v) { return weights.mass(v); };
  const Buffer<Node> kept = indices_where(n, [&](Node v) { return numbers[v] != no_node; });
  const auto core_nodes = static_cast<Node>(kept.size());
  Buffer<Node> anchors = tabulate(n, [&](Node v) { return numbers[v]; });
  Buffer<Mass> hanging = filled<Mass>(core_nodes);
  Buffer<Node> of_piece = filled(n, no_node);
  for (const Node v : attached) {
    if (numbers[v] != no_node) of_piece[pieces.find(v)] = numbers[v];
  }
  for (const Node v : attached) {
    anchors[v] = of_piece[pieces.find(v)];
    if (numbers[v] == no_node && anchors[v] != no_node)
      hanging[anchors[v]] = hanging[anchors[v]] + own(v);
  }
  core.anchors = std::move(anchors);
  core.masses = tabulate(core_nodes, [&](Node i) { return own(kept[i]) + hanging[i]; });
  core.outside = sums_of_others(
      core_nodes, n, [&](Node i) { return core.components[kept[i]]; },
      [&](Node i) { return core.masses[i]; });
  return tabulate(n, [&](Node v) {
    return numbers[v] == no_node ? 0 : pairs_between(hanging[numbers[v]], core.outside[numbers[v]]);
  });
}

/// In the periphery, a core node weighs as much as itself plus its `outside`.
EndWeights weights_in_periphery(const CoreBlocks& core, const EndWeights& weights,
                                std::span<const Node> group) {
  Buffer<double> sources;
  Buffer<double> targets;
  for (const Node v : group) {
    const Node number = core.split.numbers[v];
    const Mass mass = weights.mass(v) + (number == no_node ? Mass() : core.outside[number]);
    sources.push_back(mass.sources);
    targets.push_back(mass.targets);
  }
  return {std::move(sources), std::move(targets)};
}

/// For each node, the number of its first edge in the order of the scores.
Buffer<Arc> first_edges(const Graph& graph) {
  Buffer<Arc> firsts(std::size_t{graph.nodes()} + 1);
  graph.each_edge([&](Node tail, Node, Arc) { ++firsts[tail + 1]; });
  std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
  return firsts;
}

void solve_on_root(CoreBlocks& core, const Graph& periphery, const Work& exact,
                   const Context& context) {
  const Query& query = exact.query.value();
  const EndWeights& weights = exact.weights.ends;
  const Node n = periphery.nodes();
  DisjointSets pieces = components(periphery);
  const Buffer<Node> attached = indices_where(n, [&](Node v) { return periphery.degree(v) > 0; });
  Buffer<double> known = weigh_pieces(core, attached, pieces, weights);
  const std::vector<std::vector<Node>> groups = group_pieces(n, attached, pieces);
  const Buffer<Arc> firsts = query.edges ? first_edges(periphery) : Buffer<Arc>();
  Buffer<double> known_edges(query.edges ? periphery.edges() : 0);
  std::vector<std::vector<std::string>> warnings(groups.size());
  parallel_tasks(groups.size(), [&](std::size_t g) {
    const std::vector<Node>& group = groups[g];
    Scores found = exact_scores(graph_of_group(periphery, group),
                                weights_in_periphery(core, weights, group), query, context);
    warnings[g] = std::move(found.warnings);
    for (std::size_t i = 0, edge = 0; i < group.size(); ++i) {
      known[group[i]] += found.nodes[0].values[i];
      if (!query.edges) continue;
      for (Arc e = firsts[group[i]]; e < firsts[group[i] + 1]; ++e)
        known_edges[e] = found.edges[0].values[edge++];
    }
  });
  // The groups would all warn of the same thing.
  if (const auto first = std::ranges::find_if_not(warnings, std::ranges::empty);
      first != warnings.end()) {
    for (const std::string& warning : *first) context.notes.warn("{}", warning);
  }
  if (query.endpoints) {
    const Buffer<Mass> others = sums_of_others(
        n, n, [&](Node v) { return core.components[v]; }, [&](Node v) { return weights.mass(v); });
    for (Node v = 0; v < n; ++v) known[v] += pairs_between(weights.mass(v), others[v]);
  }
  core.split.known_nodes = std::move(known);
  core.split.known_edges = std::move(known_edges);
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
    Blocks blocks = find_blocks_in_parallel(std::exchange(whole, {}));
    // Each component has a range of the preorder, which begins with its root.
    Buffer<Node> names = filled<Node>(held.nodes());
    for (Node root = 0; const Node v : blocks.preorder)
      names[v] = root = blocks.parent[v] == no_node ? v : root;
    const Buffer<bool> kept =
        among_large_blocks(std::move(blocks), largest_small_block(held.nodes()));
    Buffer<Node> numbers = filled<Node>(held.nodes());
    for (Node v = 0, next = 0; v < held.nodes(); ++v) numbers[v] = kept[v] ? next++ : no_node;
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
  if (std::ranges::find(core.split.numbers, no_node) != core.split.numbers.end()) {
    stream_edges(
        held, world, [&](Node tail, Node head) { return !core.split.has_edge(tail, head); },
        [&](Node tail, Node head, double length) { periphery.add(tail, head, length); });
  }
  world.on_root([&] { solve_on_root(core, build_graph(std::move(periphery)), exact, context); });
}

}  // namespace betwixt
