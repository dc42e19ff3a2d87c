// What the range-limited measures take from a batch of a sweep.
#pragma once

#include "paths/brandes/sweep.hpp"

namespace betwixt {

/// For a query without bands.
void add_source_totals(const Sweep& sweep, const SweptGraph& swept, const SourceSums& sums);

/// Adds each band's totals, and runs its passes.
void add_bands(Sweep& sweep, const Bands& bands, const Accumulators& sums);

}  // namespace betwixt
