// What a dry run finds out.
#pragma once

#include "engine/runner.hpp"
#include "support/quantities.hpp"

namespace betwixt {

/// In bytes.
struct MemoryPrediction {
  std::uint64_t ranks_on_host = 1;
  std::uint64_t host = 0;        ///< all that the fullest host takes
  std::uint64_t host_limit = 0;  ///< what the root's host may use
  std::uint64_t shared = 0;      ///< once on each host
  std::uint64_t root = 0;        ///< once: to read and prepare the graph, and to make the scores
  /// For a worker that is a rank of its own: as this run has it, and with the narrowest batches.
  std::uint64_t worker = 0;
  std::uint64_t least_worker = 0;

  [[nodiscard]] std::uint64_t workers_that_fit(std::uint64_t bytes_each) const {
    return left_of(host_limit, shared + root) / bytes_each;
  }
};

struct Prediction {
  std::uint64_t units = 0;   ///< that are left
  std::uint64_t pieces = 0;  ///< into which those are cut
  std::string strategy;
  std::string ranking;  ///< as in Measure
  std::uint64_t ranks = 0;
  std::uint64_t threads = 0;  ///< on the rank that has the most
  double seconds = 0;
  double least_seconds = 0;  ///< the range that the run is likely to fall in
  double most_seconds = 0;
  double core_seconds = 0;
  MemoryPrediction memory;
};

/// Collective, and whole on the root. It spoils the sums. The run has taken `seconds` so far, and
/// its process held `at_start` before it had a graph.
Prediction predict(Runner& runner, const HeldGraph& held, const Context& context, double seconds,
                   const MemoryUse& at_start);

}  // namespace betwixt
