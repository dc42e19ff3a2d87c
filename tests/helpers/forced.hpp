// Runs a measure by a method of the test's choosing.
#pragma once

#include "helpers/graphs.hpp"
#include "measures/betweenness.hpp"
#include "measures/computation.hpp"

namespace betwixt::testing {

/// What is not set is left to the selector.
struct Forced {
  std::optional<Reductions> reductions;
  std::string method;                   ///< as for --force-method
  std::uint64_t sources_per_unit = 64;  ///< with `reductions`
};

/// A method, with no reductions if it needs the dissection's order.
Forced by(const std::string& method);

/// The dissection, in units of several sizes. By the seed, pairs are swept from one end if the
/// graph is undirected and the `ends_are_alike`.
Forced by_dissection(const Graph& graph, bool ends_are_alike, unsigned seed);

struct Outcome {
  Scores scores;
  std::string strategy;
};

Outcome compute_by(const Forced& forced, const Definition& definition, const Graph& graph,
                   const Parameters& parameters, const Context& given);
template <class Options>
Outcome compute_by(const Forced& forced, const Graph& graph, const Options& options,
                   const Context& context) {
  return compute_by(forced, *find_definition(Options::measure), graph, to_parameters(options),
                    context);
}

/// Holds the scores for these options to the naive reference.
void expect_scores(const Graph& graph, const BetweennessOptions& options, const Scores& found);
/// Computes betweenness, does so, and returns the strategy that ran.
std::string expect_reference(const Graph& graph, const BetweennessOptions& options,
                             const Context& context = {}, const Forced& forced = {});

/// Goes through the instruction sets, on one to three threads.
Context context_for(unsigned seed);

/// Half of the time, the nodes have weights.
BetweennessOptions random_options(const Graph& graph, unsigned seed);

/// Whether each pair counts the same from either end.
bool ends_are_alike(const BetweennessOptions& options);

}  // namespace betwixt::testing
