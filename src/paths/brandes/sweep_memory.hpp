// How much scratch memory a sweep takes, in bytes, and the rows that decide that.
#pragma once

#include "paths/swept_graph.hpp"

namespace betwixt {

struct SweepMemory {
  /// The `searched` graph is the swept one, or a method's own version of it.
  SweepMemory(const SweptGraph& swept, const Graph& searched, const Query& query)
      : graph_(searched),
        query_(query),
        all_nodes_(swept.all_nodes()),
        partitioned_(swept.halo() != nullptr) {}

  /// The lanes that a pass takes at once, in a batch of this width.
  [[nodiscard]] unsigned tile_for(unsigned width) const;
  /// Whether the far-end pass has to count the hops to each node, since the levels do not tell.
  [[nodiscard]] bool counts_hops() const { return query_.hop_cap != 0 && !query_.depths; }
  /// Whether a pass reads distances, and the search has only levels.
  [[nodiscard]] bool marks_depths() const {
    return (query_.linear || query_.decay.applies()) && !graph_.weighted;
  }
  /// With bands, a second DAG holds the paths into one band.
  [[nodiscard]] std::uint64_t dag_copies() const { return query_.has_passes_by_radius() ? 2 : 1; }

  /// For each reached node, in the passes over a batch of `width` lanes.
  [[nodiscard]] std::uint64_t row_bytes(unsigned width) const;
  /// For a batch of `width` sources that reach everything.
  [[nodiscard]] std::uint64_t batch_bytes(unsigned width) const;
  /// The same for a lean sweep, which does not store the DAG's arcs.
  [[nodiscard]] std::uint64_t lean_bytes(unsigned width) const;

 private:
  const Graph& graph_;
  const Query& query_;
  Node all_nodes_;
  bool partitioned_;
};

}  // namespace betwixt
