// Distance decay: the factor by which a pair counts at a given distance.
#pragma once

#include "engine/simd.hpp"
#include "paths/brandes/dag.hpp"

namespace betwixt {

/// Fills `factors` in the layout of dag.distances, or by level for an unweighted DAG. Factors at
/// distance 0 or infinity are meaningless. No factor may exceed 1e300.
void find_decay(const Dag& dag, Decay decay, Buffer<double>& factors, Simd simd);

}  // namespace betwixt
