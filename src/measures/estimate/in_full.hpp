#pragma once

#include "measures/computation.hpp"

namespace betwixt {

/// Runs `estimate` in memory, with end points and its default accuracy.
FullEstimate estimate_in_full(const Graph& graph, const Context& context,
                              const Progress& progress = {});

}  // namespace betwixt
