// The betweenness of a part of the graph, within a round of another measure. It is a whole run of
// `betweenness` or `estimate` in memory, with all their reductions.
//
// Every rank prepares the part for itself and takes its turn of the pieces, so a computation costs
// one reduction and leaves nothing in a host's shared memory. The root does a small one alone.
#pragma once

#include "measures/definition.hpp"

namespace betwixt {

class Rescorer {
 public:
  /// It takes the threads and the memory of all the round context's worker states.
  Rescorer(const Context& context, const RoundContext& round_context);

  /// Collective. The scores are on the root. Nothing, on all ranks, if the work was given up.
  template <class Options>
  std::optional<Scores> score(const Graph& graph, Options options, std::uint64_t sources) {
    return run(graph, definition_for_resolved<Options>(), to_parameters(std::move(options)),
               sources);
  }

  /// How much of the last computation was done, if it was given up. Otherwise 0.
  [[nodiscard]] double cancelled_fraction() const { return cancelled_fraction_; }

 private:
  std::optional<Scores> run(const Graph& graph, const Definition& definition, Parameters parameters,
                            std::uint64_t sources);

  const Communicator& world_;
  std::function<bool()> is_cancelled_;
  unsigned threads_;
  double cancelled_fraction_ = 0;
  Context alone_;  ///< for this rank's own run
};

}  // namespace betwixt
