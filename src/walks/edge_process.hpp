// One run of walks that repeat no edge: what ERW and WERW have in common.
#pragma once

#include <memory>

#include "engine/measure.hpp"
#include "walks/walker.hpp"

namespace betwixt {

/// Its state is one count for each arc, which it keeps in the worker states' first sum of counts.
class EdgeProcess {
 public:
  /// What a process works with.
  struct Means {
    const HeldGraph& held;
    RoundContext round_context;
  };

  EdgeProcess() = default;
  EdgeProcess(const EdgeProcess&) = delete;
  EdgeProcess& operator=(const EdgeProcess&) = delete;
  virtual ~EdgeProcess() = default;

  /// Collective. Does some of the walks of a run that began with walk `start`, from `done` of them
  /// on, and returns how many are then done.
  virtual std::uint64_t advance(std::uint64_t start, std::uint64_t done) = 0;
  /// Collective. How often the run used each edge. The state is then as before a run.
  virtual Buffer<double> take_uses() = 0;
};

}  // namespace betwixt
