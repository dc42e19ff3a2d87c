// Sorts what a batch has reached into bands of distance.
#pragma once

#include "paths/brandes/passes.hpp"

namespace betwixt {

struct Band {
  const Lanes* lanes = nullptr;  ///< by slot: those in which the node is in the band
  /// By lane: the nodes in the band that this rank owns, and their weight as targets.
  std::array<double, max_lanes> sizes{};
  std::array<double, max_lanes> weights{};
};

/// For a DAG whose levels are depths: the nodes from `nearest` to `farthest` hops away, which it
/// has. It adds their lanes to any `lanes` that it is given.
Band band_of_levels(const Batch& batch, std::size_t nearest, std::size_t farthest,
                    Lanes* lanes = nullptr);

/// Band i has the distances above radii[i − 1] and up to radii[i], under the tie rule. Where the
/// levels are depths, the bands past the last level are left out. They point into `lanes`.
std::vector<Band> bands_within(const Batch& batch, std::span<const double> radii,
                               Buffer<Lanes>& lanes);

}  // namespace betwixt
