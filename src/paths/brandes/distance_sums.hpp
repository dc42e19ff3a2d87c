// What closeness takes from a search.
#pragma once

#include "engine/simd.hpp"
#include "paths/brandes/dag.hpp"

namespace betwixt {

/// For each node, sums over the sources that reach it: of 1, of the distance and of its inverse.
struct DistanceSums {
  double* reach;
  double* far;
  double* harmonic;
};

/// Adds a DAG's rows of distances, which are `width` wide.
void add_distances(const Dag& dag, unsigned width, DistanceSums sums, Simd simd);

}  // namespace betwixt
