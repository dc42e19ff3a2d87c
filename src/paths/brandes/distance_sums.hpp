// What closeness takes from a sweep.
#pragma once

#include "paths/accumulators.hpp"

namespace betwixt {

/// Adds the rows of distances of a batch, which must have lengths.
void add_distances(const Batch& batch, const Query& query, std::span<const DistanceSums> bands);

}  // namespace betwixt
