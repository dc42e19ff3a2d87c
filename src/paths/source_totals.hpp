// Totals for each source of a batch, over the nodes that it reaches.
#pragma once

#include <array>

#include "paths/sweep.hpp"

namespace betwixt {

class SourceTally {
 public:
  double& operator[](unsigned lane) { return totals_[lane]; }

  /// Adds each lane's total, from all ranks, to its source's sum.
  void credit(const Space& space, std::uint64_t first, unsigned count, Sum<double>& sum) {
    if (space.halo() != nullptr) space.halo()->world().add_up<double>(totals_);
    for (unsigned lane = 0; lane < count; ++lane) {
      const Node source = space.source(first + lane);
      if (source != no_node) sum.values[source] += totals_[lane];
    }
  }

 private:
  std::array<double, max_lanes> totals_{};
};

}  // namespace betwixt
