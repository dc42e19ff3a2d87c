// What the sweeps of all workers have in common: the search, its tables, and the memory for each.
#pragma once

#include <memory>

#include "engine/measure.hpp"
#include "paths/brandes/search.hpp"
#include "paths/methods/dissection/dissection.hpp"
#include "paths/methods/topological/dead_ends.hpp"
#include "paths/strategy.hpp"
#include "paths/swept_graph.hpp"

namespace betwixt {

class SweepTables {
 public:
  /// Collective. Besides the sweeps, the measure has yet to take `sum_bytes` for each worker's
  /// sums, and `score_bytes` for its scores. Of the resources, it fills in all but the plan's.
  SweepTables(const SweptGraph& swept, const Query& query, Resources resources,
              const Context& context, std::uint64_t sum_bytes, std::uint64_t score_bytes);

  [[nodiscard]] const SweptGraph& swept() const { return swept_; }
  [[nodiscard]] const Query& query() const { return query_; }
  [[nodiscard]] const Context& context() const { return context_; }
  /// Without `leaves` or `thinning` if they found nothing to drop.
  [[nodiscard]] Strategy strategy() const;
  /// It lacks the worker's halo.
  [[nodiscard]] const SearchScope& scope() const { return scope_; }
  /// For each node, the weight of the leaves that scope().graph lacks. Empty unless they are cut.
  [[nodiscard]] std::span<const double> leaves() const { return leaves_; }
  /// Only for SearchKind::dissection.
  [[nodiscard]] const DissectionTables& dissection() const { return dissection_; }
  /// The width of every batch, or 0 for a search that takes any.
  [[nodiscard]] unsigned fixed_width() const;
  /// The lanes that a pass takes at once, in a batch of this width.
  [[nodiscard]] unsigned tile_for(unsigned width) const;
  /// Whether a sweep that has run out of these `bytes` does better to keep no DAG arcs.
  [[nodiscard]] bool can_be_lean(std::uint64_t bytes) const;
  /// Whether the far-end pass has to count the hops to each node, since the levels do not tell.
  [[nodiscard]] bool counts_hops() const { return query_.hop_cap != 0 && !query_.distances; }
  /// Whether a pass reads distances, and the search has only levels.
  [[nodiscard]] bool marks_depths() const {
    return (query_.linear || query_.decay.applies()) && !scope_.graph.weighted;
  }
  /// Not for SearchKind::wide, which makes no DAG.
  [[nodiscard]] std::unique_ptr<Search> make_search(const SearchScope& scope, bool lean) const;

  [[nodiscard]] MemoryNeeds memory_needs() const;
  [[nodiscard]] std::uint64_t sum_bytes() const { return sum_bytes_; }
  /// What a worker takes whatever its batches, its sums included.
  [[nodiscard]] std::uint64_t fixed_bytes() const { return fixed_bytes_; }
  /// The scratch bytes that narrower batches are worth keeping to.
  [[nodiscard]] std::uint64_t comfortable_bytes() const { return comfortable_bytes_; }
  /// With bands, a second holds the paths into one of them.
  [[nodiscard]] std::uint64_t dag_copies() const { return query_.bands != 0 ? 2 : 1; }
  /// The scratch bytes for each reached node, in the passes over a batch of `width` lanes.
  [[nodiscard]] std::uint64_t row_bytes(unsigned width) const;

 private:
  /// The scratch bytes for a batch of `width` sources that reach everything.
  [[nodiscard]] std::uint64_t batch_bytes(unsigned width) const;
  /// The same for a lean sweep, with rows of a `width`.
  [[nodiscard]] std::uint64_t lean_bytes(unsigned width) const;
  /// Only the DAG arcs of a breadth-first search on a whole graph can be found again.
  [[nodiscard]] bool can_find_dag_arcs() const {
    return !scope_.graph.weighted && swept_.halo() == nullptr && !query_.distances_only;
  }
  /// Whether some of this rank's threads would have to do without, if all were to keep DAG arcs.
  [[nodiscard]] bool is_short_of_memory(SpareMemory spare) const;
  [[nodiscard]] std::size_t pass_count() const { return query_.stress ? 2 : 1; }
  /// A worker needs room for a dissection, or for the sweep that stands in for it.
  [[nodiscard]] std::uint64_t least_for_dissection() const;
  /// These two are collective. A strategy that takes shortcuts gets their tables too, or is
  /// dropped.
  void settle_strategy(Resources resources);
  [[nodiscard]] SpareMemory spare_beside_sums() const;
  /// On the root, if the strategy takes shortcuts: their tables, and what a worker then needs.
  Obstacle build_shortcut_tables(std::uint64_t bytes);
  [[nodiscard]] std::uint64_t least_with_shortcuts() const;
  void explain(Obstacle obstacle) const;
  ExtraBytes build_search_tables();

  const SweptGraph& swept_;
  Query query_;
  const Context& context_;
  Strategy strategy_;
  SearchScope scope_;
  Hierarchy hierarchy_;
  DissectionTables dissection_;
  Array<Arc> arc_numbers_;  ///< after thinning, what scope_ has as its credited arcs
  DeadEnds dead_ends_;
  Array<double> leaves_;
  std::uint64_t sum_bytes_;
  std::uint64_t score_bytes_;
  std::uint64_t fixed_bytes_;
  std::uint64_t comfortable_bytes_;
};

}  // namespace betwixt
