// The reductions of a graph, and the queries that each of them keeps exact. docs/algorithms.md says
// why each is right.
#pragma once

#include <cstdint>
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

  /// For a result's `strategy`: "blocks, twins, one end, ball order". A method's own reductions,
  /// which are not stored, come before the order.
  [[nodiscard]] std::string in_words(std::string_view of_method = "") const;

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

/// How a graph is to be prepared.
struct Recipe {
  Reductions reductions;
  std::uint64_t sources_per_unit = 0;
};

/// The reductions that keep the `query` exact, and the order that suits them. The `graph` is the
/// user's, but undirected if every arc has an equal reverse. `order` is the dissection's, or the
/// one to take for an undirected graph without lengths.
Reductions choose_reductions(const Graph& graph, const Query& query, SourceOrder order);

}  // namespace betwixt
