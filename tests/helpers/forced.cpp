#include "helpers/forced.hpp"

#include "engine/runner.hpp"
#include "helpers/all_pairs.hpp"
#include "helpers/naive_weights.hpp"
#include "paths/select.hpp"

namespace betwixt::testing {

void expect_scores(const Graph& graph, const BetweennessOptions& options, const Scores& found) {
  const AllPairs pairs(graph);
  const NaiveWeights weights(graph, options);
  for (const bool stress : {false, true}) {
    if (stress && !options.stress) break;
    const auto worth = [&](Node s, Node t) {
      if (!pairs.within(s, t, options.cutoff)) return 0.0;
      return weights.counted(s, t, pairs.distance(s, t)) / (stress ? 1 : pairs.paths(s, t));
    };
    const std::string name = stress ? "stress" : "betweenness";
    EXPECT_TRUE(
        close(column(found.nodes, name),
              weights.scores(pairs.node_sums(worth, options.endpoints), options.endpoints)));
    if (options.edges) {
      EXPECT_TRUE(close(column(found.edges, name), weights.scores(pairs.edge_sums(worth), true)));
    }
  }
}

Forced by(const std::string& method) {
  if (!find_method(method).needs_dissection_order()) return {.method = method};
  return {Reductions{.order = SourceOrder::dissection}, method};
}

Forced by_dissection(const Graph& graph, bool ends_are_alike, unsigned seed) {
  const bool undirected = graph.directed && is_symmetric(graph);
  return {Reductions{.undirected = undirected,
                     .one_end = (!graph.directed || undirected) && ends_are_alike && seed % 3 != 0,
                     .order = SourceOrder::dissection},
          "dissection", std::array{256U, 100U, 7U, 256U}[seed / 3 % 4]};
}

Outcome compute_by(const Forced& forced, const Definition& definition, const Graph& graph,
                   const Parameters& parameters, const Context& given) {
  Context context = given;
  context.forced_method = forced.method;
  HeldGraph held = HeldGraph::whole(context.world, graph);
  Computation computation(definition,
                          definition.resolve(parameters, GraphFacts::of(held), context.notes), held,
                          context);
  std::optional<Recipe> recipe;
  if (forced.reductions) recipe = {*forced.reductions, forced.sources_per_unit};
  Measure& measure = computation.follow(make_plan(held, computation.work(), context, recipe));
  Runner(measure, held, context).run();
  Outcome outcome{.scores = measure.scores(1), .strategy = measure.strategy};
  keep_rows(outcome.scores, measure.sums);
  return outcome;
}

std::string expect_reference(const Graph& graph, const BetweennessOptions& options,
                             const Context& context, const Forced& forced) {
  const Outcome outcome = compute_by(forced, graph, options, context);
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
  const BetweennessOptions options{.edges = one_in(2),
                                   .endpoints = one_in(2),
                                   .normalize = one_in(2),
                                   .stress = one_in(3),
                                   .cutoff = cutoff,
                                   .sources = some_nodes(),
                                   .targets = some_nodes()};
  return one_in(2) ? options : with_weights(options, graph.nodes(), seed);
}

bool ends_are_alike(const BetweennessOptions& options) {
  return !options.sources && !options.targets && !options.source_weights && !options.target_weights;
}

}  // namespace betwixt::testing
