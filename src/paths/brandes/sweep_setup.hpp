// How a method that builds DAGs plugs its search into the sweep.
#pragma once

#include "paths/brandes/search.hpp"
#include "paths/brandes/sweep_memory.hpp"
#include "paths/method.hpp"

namespace betwixt {

using SearchFactory = std::function<std::unique_ptr<Search>(const SearchScope&)>;

/// All workers share it. A method changes what it needs to, and passes it to sweep_solver().
struct SweepSetup {
  SweepSetup(const PathTask& given, std::string_view words_for_search, SearchFactory factory);

  /// Collective. In a dense graph with lengths, drops the arcs that lie on no shortest path, if
  /// there is room. What is left counts as directed, which may take a search `more` bytes.
  void drop_redundant_arcs(std::uint64_t more = 0);

  /// Sets the widths and the bytes for a search that is a tile_search() of scope.graph.
  void use_tile_search();

  [[nodiscard]] SweepMemory memory() const { return {task.swept, scope.graph, task.query}; }
  /// What a worker takes whatever its batches, its sums included.
  [[nodiscard]] std::uint64_t fixed_bytes() const { return task.resources.fixed + extra.each; }
  /// Whether a sweep that has run out of these `bytes` can go on with the lean search.
  [[nodiscard]] bool can_be_lean(std::uint64_t bytes) const;

  PathTask task;
  Solver::Words words;
  SearchScope scope;  ///< it lacks the worker's halo
  SearchFactory search;
  SearchFactory lean_search;  ///< if set, a search that does not store the DAG's arcs
  bool starts_lean = false;
  unsigned fixed_width = 0;         ///< of every batch; 0 for a search that takes any
  unsigned lanes = 0;               ///< unless the user sets them; 0 lets the sweep choose
  bool rows_for_all_nodes = false;  ///< even within a cutoff
  ExtraBytes extra;
  /// For each node, the weight of the leaves that scope.graph lacks. Empty unless they are cut.
  Array<double> leaves;
  Array<Arc> arc_numbers;  ///< holds scope.credited_arcs, once arcs have been dropped
};

/// For Method::fits(): whether the lean search would let more threads work than a search that
/// stores the DAG's arcs and takes `extra` bytes.
bool should_be_lean(const PathTask& task, std::uint64_t extra = 0);

/// For Method::cost(): how many times as long the passes take as those of plain betweenness.
double pass_factor(const Query& query, const Profile& profile);
/// The cost of a breadth-first sweep, which its variants start from.
double breadth_first_cost(const Query& query, const Profile& profile);
/// What any sweep takes on top of its Method::cost(), if it keeps the shells of each hop apart.
double cost_of_inner_shells(const Query& query, const Profile& profile);
/// The cost of a tile_search() and its passes, if the distances of a tile cost `for_a_tile`.
double tile_search_cost(const Query& query, const Profile& profile, double for_a_tile);

}  // namespace betwixt
