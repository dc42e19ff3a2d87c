// A whole run in memory: from options to a result.
#pragma once

#include "engine/result.hpp"
#include "measures/catalog.hpp"
#include "measures/run_loop.hpp"

namespace betwixt {

/// The rows of the tables are made on demand, by a measure that is about to go. Each row's sums go
/// as soon as it is kept, so that the shells are never held twice.
void keep_rows(Scores& scores, Sums& sums);

/// Told the fraction that is done, on the calling thread. Returning false cancels the run.
using Progress = std::function<bool(double)>;

/// The whole run, in one process. Throws Status::stopped if it is cancelled. The result lacks
/// the rows and the facts of the graph, which has no labels here.
Result compute(const Definition& definition, const Graph& graph, const Parameters& given,
               const Context& context, const Progress& progress = {});

template <class Options>
Result compute(const Graph& graph, const Options& options, const Context& context = {},
               const Progress& progress = {}) {
  return compute(*find_definition(Options::measure), graph, to_parameters(options), context,
                 progress);
}

}  // namespace betwixt
