// What a pair counts for at its distance.
#pragma once

#include "engine/simd.hpp"
#include "paths/brandes/dag.hpp"

namespace betwixt {

/// A factor for each of the DAG's distances, in their layout, or if it has none for each level.
/// Those at no distance, or at an infinite one, mean nothing. None may exceed 1e300.
void find_decay(const Dag& dag, Decay decay, Buffer<double>& factors, Simd simd);

}  // namespace betwixt
