// Distances for a batch whose sources are far apart. A node waits its turn by the least distance in
// its row that it has not yet passed on. That one is final by then, as in Dijkstra's search, so no
// node is scanned more than about twice for each lane.
#pragma once

#include "paths/brandes/bucket_queue.hpp"
#include "paths/methods/label_correcting/distances.hpp"

namespace betwixt {

class ScatteredScans {
 public:
  explicit ScatteredScans(Distances& searched);

  [[nodiscard]] bool idle() const { return queue.empty(); }
  /// Has the slot scanned no later than at this distance.
  void add(Slot slot, double distance);
  /// Scans until it is idle or, with a halo, for a short while: the farther a rank gets ahead of
  /// its ghosts, the more it has to do again. Returns false if it takes too many slots.
  bool relax();

  /// An arc to relax.
  struct Step {
    Slot tail;
    Slot head;
    double length;
  };

  Distances& state;
  BucketQueue<Slot> queue;
  Buffer<double> due_at;  ///< by slot: the distance at which it is due; infinite if it is not
  Buffer<Step> steps;

 private:
  void list_due_slots();
  void list_steps();

  Buffer<Slot> due_;
};

}  // namespace betwixt
