// Standard errors for the estimate in a checkpoint, where near sources share a unit. They give much
// the same, so it is the pieces of work that count as the sample. With T_j what a node got from the
// m_j sources of piece j, in M pieces, the variance for each source is
//
//     s² = (Σ T_j² / m_j − (Σ T_j)² / Σ m_j) / (M − 1)
//
// and a sum over N sources that is scaled up from a fraction φ of them has s² × N × (1 − φ) / φ.
#pragma once

#include "engine/measure.hpp"
#include "paths/swept_graph.hpp"

namespace betwixt {

class PieceSpread {
 public:
  /// Adds its own sums to the end of `sums`, whose first is the one to watch, over the nodes.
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
