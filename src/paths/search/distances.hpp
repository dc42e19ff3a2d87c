// Dijkstra's search for a whole batch at once, and the arcs that its distances make tight.
#pragma once

#include "paths/search/node_heap.hpp"
#include "paths/search/search.hpp"

namespace betwixt {

/// An arc that lies on shortest paths in some lanes.
struct TightArc {
  Lanes lanes;
  Slot head;
  std::uint32_t place;  ///< in the tail's list
};

/// The least and the greatest distance in a row.
struct Extent {
  double least;
  double greatest;
};

/// The state of the vector kernels below, which fill the rows in dag.distances.
struct Distances {
  Distances(const SearchScope& searched, Dag& filled)
      : scope(searched), dag(filled), heap(searched.graph.nodes()) {}

  const SearchScope& scope;
  Dag& dag;
  unsigned width = 0;
  Lanes used = 0;              ///< the lanes that have a source
  std::size_t most_slots = 0;  ///< what the memory allows
  NodeHeap heap;
  Buffer<Extent> extents;  ///< by slot
  Buffer<Lanes> untold;    ///< by slot: lanes that fell since its ghosts last heard

  /// The node's slot. A new one is infinitely far in every lane that has a source.
  Slot touch(Node v);
  [[nodiscard]] double* row(Slot slot) const {
    return dag.distances.data() + std::size_t{slot} * width;
  }
};

/// Relaxes arcs until the heap is empty. Returns false if that takes too many slots.
bool relax_all(Distances& state);

/// Appends the tight arcs that leave a slot, and returns the lanes that reach it.
Lanes find_tight_arcs(const Distances& state, Slot slot, Buffer<TightArc>& arcs);

}  // namespace betwixt
