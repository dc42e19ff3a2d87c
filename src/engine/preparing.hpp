// The threads that prepare a run, while its workers have nothing to do yet.
#pragma once

#include "engine/context.hpp"
#include "engine/held_graph.hpp"
#include "support/affinity.hpp"
#include "support/parallel.hpp"

namespace betwixt {

/// While it lives, parallel loops have this rank's threads. On the root they also have those of its
/// host's other ranks, which sleep while the root prepares, and may run on those ranks' cores.
class PreparingThreads {
 public:
  /// Collective. A small graph gets fewer threads.
  PreparingThreads(const Context& context, const HeldGraph& held);

 private:
  std::optional<WiderAffinity> affinity_;
  std::optional<HelperThreads> helpers_;
};

}  // namespace betwixt
