// Totals for each source of a batch, over the nodes that it reaches.
#pragma once

#include <array>

#include "paths/brandes/sweep.hpp"

namespace betwixt {

class SourceTotals {
 public:
  SourceTotals() = default;
  explicit SourceTotals(const std::array<double, max_lanes>& totals) : totals_(totals) {}

  double& operator[](unsigned lane) { return totals_[lane]; }

  /// Adds each lane's total, from all ranks of the team, to its source's sum.
  void credit(const Sweep& sweep, Sum<double>& sum) {
    sweep.team().add_up<double>(totals_);
    for (std::size_t lane = 0; lane < sweep.sources().size(); ++lane) {
      const Node source = sweep.sources()[lane];
      if (source != no_node) sum.values[source] += totals_[lane];
    }
  }

 private:
  std::array<double, max_lanes> totals_{};
};

}  // namespace betwixt
