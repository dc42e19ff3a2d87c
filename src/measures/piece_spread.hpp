// Standard errors for the estimate in a checkpoint. The sources in a unit are near each other and
// give similar credit, so the sample is the pieces of work, not the sources. Let T_j be a node's
// credit from the m_j sources of piece j, of M pieces. The variance for one source is
//
//     s² = (Σ T_j² / m_j − (Σ T_j)² / Σ m_j) / (M − 1)
//
// A sum over N sources, scaled up from a fraction φ of them, has variance s² × N × (1 − φ) / φ.
#pragma once

#include "engine/measure.hpp"
#include "paths/swept_graph.hpp"

namespace betwixt {

class PieceSpread {
 public:
  /// Appends its own sums to `sums`. It watches the first real sum, which must be over the nodes.
  PieceSpread(Sums& sums, const SweptGraph& swept, Communicator team);

  /// What a worker takes besides the sums.
  [[nodiscard]] std::uint64_t bytes_for_a_worker() const { return sums_.reals[0].values.bytes(); }
  [[nodiscard]] Measure::Worker watch(Measure::Worker worker,
                                      const WorkerState& worker_state) const;

  /// Collective over the team. The variance of each scaled sum, or nothing if no piece was watched.
  [[nodiscard]] std::optional<Sum<double>> variances(double sources, double fraction) const;

 private:
  enum Kind : std::size_t { totals, squares, tally };

  const Sums& sums_;
  std::size_t first_;
  Communicator team_;
};

}  // namespace betwixt
