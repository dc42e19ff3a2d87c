// Computes the betweenness of a subgraph within a round of another measure. Each computation is a
// whole run of `betweenness` or `estimate` in memory, with all the graph reductions.
//
// Every rank prepares the subgraph itself and takes a share of the pieces. This needs only one MPI
// reduction, and leaves nothing in shared memory. The root does small computations alone.
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

class Rescorer {
 public:
  /// Uses the threads and the memory of all the workers in `round_context`.
  Rescorer(const Context& context, const RoundContext& round_context);

  /// Collective. The scores are on the root. All ranks get nullopt if the work was cancelled.
  template <class Options>
  std::optional<Scores> score(const Graph& graph, Options options, std::uint64_t sources) {
    return run(graph, definition_for_resolved<Options>(), to_parameters(std::move(options)),
               sources);
  }

  /// The fraction of the last computation that was done, if it was cancelled. Otherwise 0.
  [[nodiscard]] double cancelled_fraction() const { return cancelled_fraction_; }

 private:
  std::optional<Scores> run(const Graph& graph, const Definition& definition, Parameters parameters,
                            std::uint64_t sources);

  const Communicator& world_;
  RoundShares& shares_;
  std::function<bool()> is_cancelled_;
  unsigned threads_;
  double cancelled_fraction_ = 0;
  Context alone_;  ///< for this rank's own run
};

}  // namespace betwixt
