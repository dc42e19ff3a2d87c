// Distances for a batch whose sources are far apart. A node is queued by the least distance in its
// row that it has not yet passed on. As in Dijkstra's search, that distance is final when the node
// comes up, so a node is scanned at most about twice for each lane.
#pragma once

#include "paths/brandes/bucket_queue.hpp"
#include "paths/methods/label_correcting/distances.hpp"

namespace betwixt {

class ScatteredScans {
 public:
  explicit ScatteredScans(Distances& searched);

  [[nodiscard]] bool idle() const { return queue.empty(); }
  /// Queues the slot at `distance`, unless it is already due earlier.
  void add(Slot slot, double distance);
  /// Scans until the queue is empty. With a halo it returns sooner, since a rank that runs ahead of
  /// its ghosts must redo work. Returns false if it needs more than most_slots.
  bool relax();

  /// An arc to relax.
  struct Step {
    Slot tail;
    Slot head;
    double length;
  };

  Distances& state;
  BucketQueue<Slot> queue;
  Buffer<double> due_at;  ///< by slot: its key in the queue; infinite if not queued
  Buffer<Step> steps;

 private:
  void list_due_slots();
  void list_steps();

  Buffer<Slot> due_;
};

}  // namespace betwixt
