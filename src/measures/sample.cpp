#include "measures/sample.hpp"

#include <cmath>

#include "measures/adaptive.hpp"
#include "measures/betweenness.hpp"
#include "measures/kadabra.hpp"
#include "measures/pivots.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

struct SamplingMethod {
  std::string_view name;
  std::string_view options;
  std::string_view paper;
  std::string_view why_whole_graph;  ///< empty if it works in the partitioned layout
};

constexpr std::array sampling_methods = {
    SamplingMethod{"uniform", "pivots epsilon edges",
                   "Brandes and Pich, Int. J. Bifurc. Chaos 17 (2007)", ""},
    SamplingMethod{"linear", "pivots epsilon", "Geisberger et al., ALENEX (2008)", ""},
    SamplingMethod{"adaptive", "pivots divisor threshold", "Bader et al., WAW (2007)", ""},
    SamplingMethod{"kcore", "edges", "Jang, k-core pivots", "peels the graph to find its cores"},
    SamplingMethod{"kadabra", "epsilon delta top",
                   "Borassi and Natale, J. Exp. Algorithmics 24 (2019)",
                   "searches anywhere in the graph for each sample"}};

const SamplingMethod& method_of(const SampleOptions& options) {
  for (const SamplingMethod& method : sampling_methods) {
    if (method.name == options.method) return method;
  }
  refuse("there is no `method` {}", excerpt(options.method));
}

/// With as many pivots as nodes, the exact scores cost no more.
bool runs_exact(const SampleOptions& options, Node nodes) {
  return is_one_of(options.method, {"uniform", "linear"}) && options.pivots.value() >= nodes;
}

BetweennessOptions as_exact(const SampleOptions& options) {
  return {.edges = options.edges, .normalize = options.normalize};
}

KadabraOptions as_kadabra(const SampleOptions& options) {
  return {options.epsilon.value(), options.delta.value(), options.top.value_or(0),
          options.normalize, options.seed};
}

double pivots_wanted(const SampleOptions& options, double nodes) {
  if (options.epsilon)
    return std::max(1.0, std::ceil(2 * std::log(nodes) / std::pow(*options.epsilon, 2)));
  if (options.divisor) return std::ceil(nodes / *options.divisor);
  return static_cast<double>(options.pivots.value_or(1024));
}

}  // namespace

void check(const SampleOptions& options, const GraphKind& kind) {
  const SamplingMethod& method = method_of(options);
  const Parameters given = to_parameters(options);
  const std::vector<std::string_view> own = words(method.options);
  for (const std::string_view name : words("pivots epsilon delta divisor threshold top edges")) {
    if (std::find(own.begin(), own.end(), name) == own.end())
      forbid(given, name,
             worded("`method` {}, whose options are: {}", method.name, method.options));
  }
  exclude(given, "pivots", "epsilon");
  exclude(given, "pivots", "divisor");
  if (kind.partitioned && !method.why_whole_graph.empty()) {
    refuse(
        "`method` {} {}, so it needs the whole graph; use `layout` replicated, or `method` uniform",
        method.name, method.why_whole_graph);
  }
  if (method.name != "kadabra") return;
  if (kind.weighted) refuse("`method` kadabra takes no weights; use `method` uniform");
  if (options.epsilon == 1) refuse("`epsilon` must be below 1 for `method` kadabra");
}

SampleOptions resolve(SampleOptions options, const GraphFacts& facts, const Notes& notes) {
  if (facts.nodes == 0) refuse("the graph has no nodes to draw from");
  notes.note("method: {}", method_of(options).paper);
  if (options.method == "linear" && facts.directed) {
    refuse(
        "`method` linear counts each path from both its ends, so it needs an undirected graph; use "
        "`method` uniform");
  }
  if (options.method == "kcore") return options;
  if (options.method == "kadabra") {
    options.epsilon = options.epsilon.value_or(0.01);
    take_fallback(options, options.delta);
    return options;
  }
  const bool adaptive = options.method == "adaptive";
  if (adaptive && !options.pivots) take_fallback(options, options.divisor);
  if (adaptive) take_fallback(options, options.threshold);
  const double pivots = pivots_wanted(options, facts.nodes);
  if (adaptive && pivots > max_nodes) refuse("`pivots` can be 1 to {}", with_commas(max_nodes));
  options.pivots =
      static_cast<std::uint64_t>(adaptive ? pivots : std::min<double>(pivots, facts.nodes));
  if (runs_exact(options, facts.nodes)) {
    notes.note("{:.0f} pivots are no fewer than the {}, so the exact betweenness is computed",
               pivots, counted(facts.nodes, "node"));
  }
  return options;
}

void add_derived(const SampleOptions& options, const GraphFacts& facts, Attributes& values) {
  if (options.method == "kadabra") values.set("top", options.top.value_or(0));
  if (options.pivots) values.set("exact", runs_exact(options, facts.nodes));
}

Work work_of(const SampleOptions& options, const HeldGraph& held, const Context& context) {
  if (options.method == "kadabra")
    return {.plan = kadabra_plan(as_kadabra(options), held, context)};
  if (runs_exact(options, held.nodes())) return work_of(as_exact(options), held, context);
  const bool linear = options.method == "linear";
  return {.query = Query{.all_sources = false,
                         .edges = options.edges,
                         .linear = linear,
                         .pivots = true,
                         .in_order = options.method == "adaptive",
                         .distances = linear,
                         .reads_dags = options.method == "adaptive"},
          .sources = [options, &held, &context]() -> NodeSet {
            if (options.method == "kcore") return draw_core_pivots(held, context, options.seed);
            return draw_pivots(held.nodes(), options.pivots.value(), options.seed);
          }};
}

std::unique_ptr<Measure> make_measure(const SampleOptions& options, const Setup& setup) {
  const Node nodes = setup.held.nodes();
  if (options.method == "kadabra") return kadabra(as_kadabra(options), setup);
  if (options.method == "adaptive")
    return adaptive_estimate(setup, options.normalize, options.threshold.value());
  if (!runs_exact(options, nodes))
    return pivot_estimate(setup, options.normalize, options.method != "kcore");
  return exact_as_estimate(as_exact(options), setup);
}

}  // namespace betwixt
