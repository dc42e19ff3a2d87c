// All that gives a run's sums their meaning. It is made once, and stored: a resumed run or a merge
// reads it, so later versions are free to prepare graphs in other ways.
#pragma once

#include <functional>
#include <string>

#include "engine/context.hpp"
#include "engine/held_graph.hpp"
#include "engine/units.hpp"
#include "paths/prepare/prepared_graph.hpp"
#include "paths/prepare/strategy.hpp"

namespace betwixt {

struct Plan {
  /// Saved sums can be added only if their plans have the same scheme.
  std::string scheme;
  Units units;

  /// For the measures that sweep.
  Shortcuts shortcuts;
  PreparedGraph prepared;
  Array<Node> pivots;  ///< the user's nodes, in the order in which they were drawn
  ScoreMap map;        ///< on the root alone

  Node most_hops = 0;  ///< for KADABRA: no shortest path is longer

  /// Not stored: a test's choice of search.
  std::optional<SearchKind> forced_search;

  /// What every rank needs.
  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("units", units);
    visit("shortcuts", shortcuts);
    visit("prepared", prepared);
    visit("pivots", pivots);
    visit("most_hops", most_hops);
  }
};

/// What a measure has to do on a graph, before anything is prepared.
struct Work {
  /// Set for a measure that sweeps.
  std::optional<Needs> needs;
  /// Collective. It is not called where there is a stored plan.
  std::function<NodeSet()> sources = [] { return NodeSet(); };
  NodeSet targets;

  /// Any other measure's plan is so simple that it makes its own.
  Plan plan;
};

/// Collective. The plan is whole on the root. A test can have it follow a `forced` strategy.
Plan make_plan(const HeldGraph& held, const Work& work, const Context& context,
               const std::optional<Strategy>& forced = std::nullopt);

/// Collective. Refuses a replicated graph that there is no memory to prepare.
void require_room_to_prepare(const HeldGraph& held, const Context& context);

}  // namespace betwixt
