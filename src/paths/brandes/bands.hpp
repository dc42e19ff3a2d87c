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

/// Band i has the distances above radii[i − 1] and up to radii[i], under the tie rule. If levels
/// are depths, bands past the last level are left out. The bands point into `lanes`. Without
/// radii, there is a band for each level but the first, and it has no lanes.
std::vector<Band> bands_within(const Batch& batch, std::span<const double> radii,
                               Buffer<Lanes>& lanes);

}  // namespace betwixt
