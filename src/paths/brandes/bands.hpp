// Sorts what a batch has reached into bands of distance.
#pragma once

#include "paths/brandes/batch.hpp"

namespace betwixt {

struct Band {
  const Lanes* lanes = nullptr;  ///< by slot: the lanes in which the node is in the band
  /// By lane: the number of this rank's nodes in the band, and their weight as targets.
  std::array<double, max_lanes> sizes{};
  std::array<double, max_lanes> weights{};
};

/// The nodes from `nearest` to `farthest` hops away. The DAG's levels must be depths, and include
/// that range. If `lanes` is given, the band's lanes are added to it by slot.
Band band_of_levels(const Batch& batch, std::size_t nearest, std::size_t farthest,
                    Lanes* lanes = nullptr);

/// Band i has the distances above radii[i − 1] and up to radii[i], under the tie rule. If levels
/// are depths, bands past the last level are left out. The bands point into `lanes`.
std::vector<Band> bands_within(const Batch& batch, std::span<const double> radii,
                               Buffer<Lanes>& lanes);

}  // namespace betwixt
