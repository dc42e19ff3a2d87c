// The choice of reductions and of the search. No other file decides which of them a run gets.
// docs/algorithms.md says why each is right.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "paths/query.hpp"

namespace betwixt {

enum class SourceOrder : std::uint8_t { as_drawn, by_label, balls, landmarks, dissection, stars };

/// What is done to the graph and its sources beforehand. It gives the sums their meaning, so it is
/// part of a stored plan.
struct Reductions {
  bool undirected = false;    ///< every arc has an equal reverse, and the two are taken as an edge
  bool unit_lengths = false;  ///< every edge has length 1; only in plans of version 1
  bool blocks = false;        ///< split at cut vertices; this folds trees too
  bool twins = false;         ///< merge nodes with the same neighbours
  bool one_end = false;       ///< sweep each pair from one end only
  bool pendant_sources = false;  ///< sweep a node with one way out and none in with its head
  SourceOrder order = SourceOrder::as_drawn;
  bool trees = false;  ///< fold only the trees, in place of `blocks`

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("undirected", undirected);
    visit("unit_lengths", unit_lengths);
    visit("blocks", blocks);
    visit("twins", twins);
    visit("one_end", one_end);
    visit("feeders", pendant_sources);
    visit("order", order);
    visit("trees", trees);
  }
};

enum class SearchKind : std::uint8_t {
  breadth_first,
  wide,
  dead_ends,
  weighted,
  scattered,  ///< the weighted search, for sources that are known to be far apart
  single,
  rounds,
  shortcuts,
  dissection,  ///< with the single-source search for the units whose counts overflow
  levels,      ///< breadth-first, with the DAG arcs found afterwards
  lean,        ///< the same, and they are found again for each pass
};

struct Strategy {
  Reductions reductions;
  std::uint64_t sources_per_unit = 0;
  /// Twins are merged only if more than one node in so many has one.
  std::uint64_t twins_one_in = 0;

  /// These leave the sums as they are, so each run chooses them afresh.
  SearchKind search = SearchKind::breadth_first;
  bool leaves = false;  ///< count a node with one way in and none out at its parent

  /// For a search by shortcuts or a dissection: the pairs that a shortcut may join, and what it
  /// takes to find the shortcuts.
  Arc shortcuts = 0;
  std::uint64_t shortcut_bytes = 0;
  /// If above 0, arcs on no shortest path are dropped, by a look at so many pairs of arcs at most.
  double thinning = 0;

  /// "blocks, twins, one end, ball order, breadth-first search"
  [[nodiscard]] std::string in_words() const;
};

struct Resources {
  bool partitioned = false;
  /// What a faster search may take for its tables and scratch: on each rank of a host, and on any
  /// one of them. So many ranks hold one copy of the tables.
  std::uint64_t spare_bytes = 0;
  std::uint64_t spare_with_tables = UINT64_MAX;
  std::uint64_t table_users = 1;
  /// The workers have no room to list their DAG arcs, and the graph lets them do without.
  bool short_of_memory = false;
  /// Set if the graph is a prepared one, whose reductions are settled.
  std::optional<Reductions> planned;
  /// The sources: how many the user's graph has, or those of the prepared one in their order.
  std::uint64_t source_count = 0;
  std::span<const Node> sources;
  /// Set once the shortcuts that were chosen have met an obstacle.
  bool without_shortcuts = false;
  /// For tests. It must suit the graph and the needs.
  std::optional<SearchKind> search;
};

/// From the graph's structure, never from the clock. A run asks twice: about the user's graph if it
/// has a plan to make, and about the prepared graph, which is the one that it searches.
Strategy choose_strategy(const Graph& graph, const Query& query, const Resources& resources);

}  // namespace betwixt
