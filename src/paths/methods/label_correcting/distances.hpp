// Dijkstra's search for a whole batch at once, and the arcs that its distances make tight.
#pragma once

#include "paths/brandes/node_heap.hpp"
#include "paths/brandes/search.hpp"

namespace betwixt {

/// An arc that lies on shortest paths in some lanes.
struct TightArc {
  Lanes lanes;
  Slot head;
  std::uint32_t place;  ///< the arc's index in its tail's adjacency list
};

/// Bounds on the distances in a row.
struct Extent {
  double least;
  double greatest;
};

/// The state of the vector kernels below, which fill the rows in dag.distances.
struct Distances {
  Distances(const SearchScope& searched, Dag& filled)
      : scope(searched),
        dag(filled),
        heap(searched.graph.nodes()),
        unsent_slots(searched.halo == nullptr ? 0 : searched.graph.nodes() + std::size_t{1}) {}

  const SearchScope& scope;
  Dag& dag;
  unsigned width = 0;
  Lanes used = 0;              ///< the lanes that have a source
  std::size_t most_slots = 0;  ///< what the memory allows
  std::uint64_t scans = 0;     ///< in this batch
  NodeHeap heap;
  Buffer<Extent> extents;     ///< by slot
  Buffer<Lanes> unsent;       ///< by slot: lanes that improved since its ghosts were updated
  Buffer<Slot> unsent_slots;  ///< its first `unsent_count` slots have such lanes
  std::size_t unsent_count = 0;

  /// The node's slot. A new slot starts at an infinite distance in every lane.
  Slot touch(Node v);
  void note_decrease(Slot slot, Lanes lanes) {
    if (scope.halo == nullptr) return;
    unsent_slots[unsent_count] = slot;
    unsent_count +=
        static_cast<std::size_t>(unsent[slot] == 0) & static_cast<std::size_t>(lanes != 0);
    unsent[slot] |= lanes;
  }
  /// Whether the lanes share so few scans that the search should go on as in scattered.hpp.
  [[nodiscard]] bool scans_too_often() const {
    return scans > (dag.reached.size() + 256) * (2 + width / 4);
  }

  [[nodiscard]] double* row(Slot slot) const {
    return dag.distances.data() + std::size_t{slot} * width;
  }
};

/// Relaxes arcs until the heap is empty or scans_too_often(). Returns false if out of slots.
bool relax_all(Distances& state);

/// Appends the tight arcs that leave a slot, and returns the lanes that reach it.
Lanes find_tight_arcs(const Distances& state, Slot slot, Buffer<TightArc>& arcs);

}  // namespace betwixt
