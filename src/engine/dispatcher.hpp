// Hands out stretches of numbered work to the workers of all ranks, as they become free.
#pragma once

#include <cstdint>
#include <functional>

#include "engine/communicator.hpp"
#include "engine/crew.hpp"

namespace betwixt {

/// How a run is getting on.
struct Pace {
  std::uint64_t done = 0;   ///< positions finished; only the root hears of the other ranks'
  double longest_step = 0;  ///< the seconds that it may take a worker here to come to a halt
};

/// Called often, on every rank's main thread. Once any returns true, nothing more is handed out.
using Watcher = std::function<bool(const Pace&)>;

struct Dispatch {
  std::uint64_t first = 0;
  std::uint64_t end = 0;
  unsigned workers = 1;  ///< on this rank
  std::function<void(unsigned worker, std::uint64_t position)> work;
  Watcher pause;
};

/// Collective. All positions before the `done` that it returns are finished, and none after it. The
/// first is finished whatever `pause` says. If `work` or `pause` throws on any rank, all ranks
/// throw.
Pace dispatch(const Communicator& world, Crew& crew, const Dispatch& job);

}  // namespace betwixt
