#include "paths/brandes/sweep_memory.hpp"

#include "paths/brandes/far_end.hpp"

namespace betwixt {

unsigned SweepMemory::tile_for(unsigned width) const {
  return std::min(width,
                  query_.hop_cap != 0 ? far_end_lanes(query_.hop_cap, all_nodes_) : tile_lanes);
}

std::uint64_t SweepMemory::row_bytes(unsigned width) const {
  const std::uint64_t for_sums = (query_.hop_cap + 1) * (marks_depths() || counts_hops() ? 2 : 1);
  const std::uint64_t for_decay = query_.decay.applies() && graph_.weighted ? width : 0;
  const std::uint64_t row_sets = query_.distances_only ? 0 : 1 + for_sums;
  const std::uint64_t for_bands = query_.has_passes_by_radius() ? query_.bands.count : 0;
  return (row_sets * std::max(tile_for(width), min_width) + for_decay) * sizeof(double) +
         for_bands * sizeof(Lanes) + (partitioned_ ? HaloArcs::bytes_per_slot : 0);
}

std::uint64_t SweepMemory::batch_bytes(unsigned width) const {
  const std::uint64_t for_distances = graph_.weighted ? (width + 10) * sizeof(double) : 0;
  // Lanes at different depths make several visits to a node, and several DAG arcs of an edge.
  const std::uint64_t repeats = width > min_width ? 2 : 1;
  const std::uint64_t for_dag =
      graph_.nodes() * (for_distances + repeats * sizeof(Visit) + sizeof(Node)) +
      graph_.edges() * repeats * ((graph_.weighted ? 32U : 16U) + (query_.edges ? 8U : 0U));
  return graph_.nodes() * row_bytes(width) + dag_copies() * for_dag;
}

std::uint64_t SweepMemory::lean_bytes(unsigned width) const {
  // The 32 lanes of a batch in a small world come to a node at two or three depths.
  const std::uint64_t visits = width > min_width ? 3 : 1;
  return graph_.nodes() * (row_bytes(width) + visits * sizeof(Visit) + sizeof(Node));
}

}  // namespace betwixt
