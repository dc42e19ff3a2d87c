#include "helpers/forced.hpp"

#include "engine/runner.hpp"
#include "helpers/all_pairs.hpp"

namespace betwixt::testing {
namespace {

void expect_scores(const Graph& graph, const BetweennessOptions& options, const Scores& found) {
  const AllPairs pairs(graph);
  const auto member = [](const NodeSet& set, Node v) {
    return !set || std::binary_search(set->begin(), set->end(), v);
  };
  const double n = graph.nodes();
  for (const bool stress : {false, true}) {
    if (stress && !options.stress) break;
    const auto worth = [&](double served) {
      return [&, served](Node s, Node t) {
        if (!member(options.sources, s) || !member(options.targets, t) ||
            !pairs.within(s, t, options.cutoff)) {
          return 0.0;
        }
        const double scale = !options.normalize ? (graph.directed ? 1 : 0.5)
                             : served > 0       ? 1 / served
                                                : 0;
        return stress ? scale : scale / pairs.paths(s, t);
      };
    };
    const std::string name = stress ? "stress" : "betweenness";
    EXPECT_TRUE(close(
        column(found.nodes, name),
        pairs.node_sums(worth((n - 1) * (options.endpoints ? n : n - 2)), options.endpoints)));
    if (options.edges) {
      EXPECT_TRUE(close(column(found.edges, name), pairs.edge_sums(worth(n * (n - 1)))));
    }
  }
}

}  // namespace

Method by(SearchKind search) {
  if (search != SearchKind::leaps && search != SearchKind::dissection) return {.search = search};
  return {Shortcuts{.order = SourceOrder::dissection}, search};
}

Outcome compute_by(const Method& method, const Definition& definition, const Graph& graph,
                   const Parameters& parameters, const Context& context) {
  HeldGraph held = HeldGraph::whole(context.world, graph);
  Computation computation(definition,
                          definition.resolve(parameters, GraphFacts::of(held), context.notes), held,
                          context);
  std::optional<Strategy> strategy;
  if (method.shortcuts) strategy = {*method.shortcuts, method.sources_per_unit, 200};
  Plan plan = make_plan(held, computation.work(), context, strategy);
  plan.forced_search = method.search;
  Measure& measure = computation.follow(std::move(plan));
  Runner(measure, held, context).run();
  return {.scores = measure.scores(1), .strategy = measure.strategy};
}

std::string expect_reference(const Graph& graph, const BetweennessOptions& options,
                             const Context& context, const Method& method) {
  const Outcome outcome = compute_by(method, graph, options, context);
  expect_scores(graph, options, outcome.scores);
  return outcome.strategy;
}

Context context_for(unsigned seed) {
  const std::vector<std::string> targets = Simd::available();
  return {.threads = 1 + seed % 3, .simd = Simd(targets[seed % targets.size()])};
}

BetweennessOptions random_options(const Graph& graph, unsigned seed) {
  std::mt19937 random(seed);
  const auto one_in = [&](unsigned odds) { return random() % odds == 0; };
  const auto some_nodes = [&]() -> NodeSet {
    if (!one_in(3)) return std::nullopt;
    std::vector<Node> nodes = {0};
    for (Node v = 1; v < graph.nodes(); ++v) {
      if (one_in(2)) nodes.push_back(v);
    }
    return nodes;
  };
  double cutoff = static_cast<double>(1 + random() % 8) * (graph.weighted ? 0.1 : 0.5);
  if (!one_in(3)) cutoff = no_cutoff;
  return {.edges = one_in(2),
          .endpoints = one_in(2),
          .normalize = one_in(2),
          .stress = one_in(3),
          .cutoff = cutoff,
          .sources = some_nodes(),
          .targets = some_nodes()};
}

}  // namespace betwixt::testing
