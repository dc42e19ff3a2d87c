// Runs a measure by a method of the test's choosing.
#pragma once

#include "helpers/graphs.hpp"
#include "measures/betweenness.hpp"
#include "measures/computation.hpp"

namespace betwixt::testing {

/// What is not set is left to the program.
struct Method {
  std::optional<Reductions> reductions;
  std::optional<SearchKind> search;
  std::uint64_t sources_per_unit = 64;  ///< with `reductions`
};

/// A search, with the order that it needs.
Method by(SearchKind search);

Outcome compute_by(const Method& method, const Definition& definition, const Graph& graph,
                   const Parameters& parameters, const Context& context);
template <class Options>
Outcome compute_by(const Method& method, const Graph& graph, const Options& options,
                   const Context& context) {
  return compute_by(method, *find_definition(Options::measure), graph, to_parameters(options),
                    context);
}

/// Holds the scores for these options to the naive reference.
void expect_scores(const Graph& graph, const BetweennessOptions& options, const Scores& found);
/// Computes betweenness, does so, and returns the strategy that ran.
std::string expect_reference(const Graph& graph, const BetweennessOptions& options,
                             const Context& context = {}, const Method& method = {});

/// Goes through the instruction sets, on one to three threads.
Context context_for(unsigned seed);

/// Half of the time, the nodes have weights.
BetweennessOptions random_options(const Graph& graph, unsigned seed);

/// Whether each pair counts the same from either end.
bool ends_are_alike(const BetweennessOptions& options);

}  // namespace betwixt::testing
