// How to define a measure. List it in catalog.cpp, and declare these for its Options in its header:
//
//     void check(const Options&, const GraphKind&);
//     Options resolve(Options, const GraphFacts&, const Notes&);
//     Work work_of(const Options&, const HeldGraph&, const Context&);
//     std::unique_ptr<Measure> make_measure(const Options&, const Setup&);
//
// check() refuses bad options before the graph is read. resolve() fills in the defaults and makes
// the remaining checks. The last two are collective. They get resolved options, whose tables are
// only on the root. Error messages put the name of an option between backticks.
#pragma once

#include <functional>
#include <memory>

#include "engine/measure.hpp"
#include "measures/parameters.hpp"
#include "measures/plan.hpp"

namespace betwixt {

/// What is known about a graph before it is read.
struct GraphKind {
  bool weighted = false;
  bool partitioned = false;
};

struct GraphFacts : GraphKind {
  Node nodes = 0;
  Arc edges = 0;
  bool directed = false;
  bool inverted = false;
  bool has_zones = false;
  Node left_out = 0;

  static GraphFacts of(const HeldGraph& held) {
    const Graph& graph = held.graph;
    return {{graph.weighted, held.partitioned},
            held.nodes(),
            held.edges(),
            graph.directed,
            graph.inverted,
            !graph.zones.empty(),
            graph.left_out};
  }
};

/// The inputs of a measure. They all outlive it.
struct Setup {
  HeldGraph& held;  ///< a measure that walks on it may replicate it
  const Work& work;
  const Plan& plan;
  const Context& context;
};

/// Defaults for the measures that need no check() or resolve().
template <class Options>
void check(const Options& /*options*/, const GraphKind& /*kind*/) {}
template <class Options>
Options resolve(Options options, const GraphFacts& /*facts*/, const Notes& /*notes*/) {
  return options;
}
/// Adds values that are derived from the resolved options, so that they are stored with them.
template <class Options>
void add_derived(const Options& /*options*/, const GraphFacts& /*facts*/, Attributes& /*values*/) {}

/// A measure without its Options type: the options are passed by name, as Parameters.
struct Definition {
  std::string name;
  std::string summary;
  std::string cite;  ///< empty if it depends on the options
  std::vector<TypedField> fields;

  /// Checks each value, and their combination.
  std::function<void(const Parameters&, const GraphKind&)> check;
  /// Turns checked options into the parameters that identify a run.
  std::function<Parameters(const Parameters&, const GraphFacts&, const Notes&)> resolve;
  std::function<Work(const Parameters&, const HeldGraph&, const Context&)> work;
  std::function<std::unique_ptr<Measure>(const Parameters&, const Setup&)> measure;
  bool keeps_graph_whole = false;  ///< every rank holds the whole graph, in any layout
};

/// A Definition with only `name`, `work` and `measure`. The caller includes the measure's header.
template <class Options>
Definition definition_for_resolved() {
  return {.name = Options::measure,
          .work =
              [](const Parameters& resolved, const HeldGraph& held, const Context& context) {
                return work_of(from_parameters<Options>(resolved), held, context);
              },
          .measure =
              [](const Parameters& resolved, const Setup& setup) {
                return make_measure(from_parameters<Options>(resolved), setup);
              }};
}

}  // namespace betwixt
