// What closeness takes from a sweep.
#pragma once

#include "paths/accumulators.hpp"

namespace betwixt {

/// Adds the rows of distances of a batch, which must have lengths. Band b has the distances above
/// limits[b] and up to limits[b + 1].
void add_distances(const Batch& batch, Decay decay, std::span<const double> limits,
                   std::span<const DistanceSums> bands);

}  // namespace betwixt
