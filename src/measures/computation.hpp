// A whole run in memory: from options to a result.
#pragma once

#include "engine/result.hpp"
#include "measures/catalog.hpp"
#include "measures/run_loop.hpp"

namespace betwixt {

/// Stores the rows of the shell tables, which the measure makes on demand, so that they outlive it.
/// Frees each row's sums once the row is stored, so that the shells are never held twice.
void keep_rows(Scores& scores, Sums& sums);

/// Called with the fraction done, on the calling thread. Returning false cancels the run.
using Progress = std::function<bool(double)>;

/// Runs a measure in one process. Throws Status::stopped if cancelled. The graph has no labels
/// here, so the result's `rows` and `record.graph` stay empty.
Result compute(const Definition& definition, const Graph& graph, const Parameters& given,
               const Context& context, const Progress& progress = {});

template <class Options>
Result compute(const Graph& graph, const Options& options, const Context& context = {},
               const Progress& progress = {}) {
  return compute(*find_definition(Options::measure), graph, to_parameters(options), context,
                 progress);
}

}  // namespace betwixt
