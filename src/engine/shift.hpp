// Works through independent pieces on the workers of all ranks, until they are done or the run is
// to stop. Where the graph is replicated, each worker takes its own. Where it is partitioned, the
// first rank of a team takes them for all its workers, and the others follow.
#pragma once

#include <vector>

#include "engine/crew.hpp"
#include "engine/held_graph.hpp"
#include "engine/lookout.hpp"
#include "engine/units.hpp"

namespace betwixt {

struct Shift {
  std::uint64_t pieces = 0;
  unsigned workers = 1;      ///< on this rank; the same on all the ranks of teams
  std::uint64_t bundle = 1;  ///< the pieces that a worker of a team does at once
  std::function<void(unsigned worker, Stretch pieces)> work;

  /// Whether work can be given up half done. That loses all that its worker did since keep().
  bool interruptible = false;
  /// Saves a worker's sums from that. It is called at most every so many seconds, if it is set.
  std::function<void(unsigned worker)> keep;
  double keep_every = 0;

  /// Called often, on every rank's main thread, with the pieces that are finished. Only the root
  /// hears of the other ranks'.
  std::function<Urge(std::uint64_t finished)> watch;
};

struct ShiftEnd {
  std::vector<Stretch> undone;    ///< pieces, the same on all ranks
  std::vector<unsigned> spoiled;  ///< the workers here whose sums must be dropped
};

/// Collective. Every worker starts on a piece, as far as they go, and finishes that despite a
/// pause. If anything throws on any rank, all ranks throw.
ShiftEnd work_shift(const Shift& shift, const Communicator& world, const HeldGraph& held,
                    Crew& crew);

}  // namespace betwixt
