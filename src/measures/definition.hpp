// What makes a measure. Its header declares these for its own Options, and catalog.cpp lists it:
//
//     void check(const Options&, const GraphKind&);        what can be refused before the graph is
//     read Options resolve(Options, const GraphFacts&, const Notes&);       every default, and
//     other checks Work work_of(const Options&, const HeldGraph&, const Context&);  collective
//     std::unique_ptr<Measure> make_measure(const Options&, const Setup&);  collective
//
// The last two get resolved options, whose tables are on the root alone. An error names an option
// between backticks.
#pragma once

#include <functional>
#include <memory>

#include "engine/measure.hpp"
#include "measures/parameters.hpp"
#include "measures/plan.hpp"

namespace betwixt {

/// What is known of a graph from the way that it is to be read.
struct GraphKind {
  bool weighted = false;
  bool partitioned = false;
};

struct GraphFacts : GraphKind {
  Node nodes = 0;
  Arc edges = 0;
  bool directed = false;
  bool inverted = false;

  static GraphFacts of(const HeldGraph& held) {
    const Graph& graph = held.graph;
    return {{graph.weighted, held.partitioned},
            held.nodes(),
            held.edges(),
            graph.directed,
            graph.inverted};
  }
};

/// What a measure is made from. All of it outlives the measure.
struct Setup {
  HeldGraph& held;  ///< a measure that walks on it may replicate it
  const Work& work;
  const Plan& plan;
  const Context& context;
};

/// For the measures that have nothing to say at one of these steps.
template <class Options>
void check(const Options& /*options*/, const GraphKind& /*kind*/) {}
template <class Options>
Options resolve(Options options, const GraphFacts& /*facts*/, const Notes& /*notes*/) {
  return options;
}
/// Adds what follows from the resolved options, and is stored with them.
template <class Options>
void add_derived(const Options& /*options*/, const GraphFacts& /*facts*/, Attributes& /*values*/) {}

/// A measure, with its options by name.
struct Definition {
  std::string name;
  std::string summary;
  std::string cite;  ///< empty if it depends on the options
  std::vector<TypedField> fields;

  /// Checks each value, and that they go together.
  std::function<void(const Parameters&, const GraphKind&)> check;
  /// From checked options to the parameters that identify a run.
  std::function<Parameters(const Parameters&, const GraphFacts&, const Notes&)> resolve;
  std::function<Work(const Parameters&, const HeldGraph&, const Context&)> work;
  std::function<std::unique_ptr<Measure>(const Parameters&, const Setup&)> measure;
  bool keeps_graph_whole = false;  ///< on every rank, in any layout
};

/// The steps that come after the options are resolved. The measure's header must be included.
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
