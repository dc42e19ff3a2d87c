// All that gives a run's sums their meaning. It is made once, and stored: a resumed run or a merge
// reads it, so later versions are free to prepare graphs in other ways.
#pragma once

#include <functional>
#include <string>

#include "engine/context.hpp"
#include "engine/held_graph.hpp"
#include "engine/units.hpp"
#include "measures/pair_scale.hpp"
#include "paths/profile.hpp"
#include "paths/reduce/pair_weights.hpp"
#include "paths/reduce/prepared_graph.hpp"

namespace betwixt {

/// The part of an undirected graph that an estimate samples, and the exact scores of the rest. All
/// is empty where it samples the whole graph.
struct CoreSplit {
  Array<Node> numbers;        ///< each node's number in the core, or no_node
  Array<double> known_nodes;  ///< over ordered pairs: all that the sweep of the core leaves out
  Array<double> known_edges;  ///< likewise, for the edges outside the core, in their order

  [[nodiscard]] bool has_edge(Node a, Node b) const {
    return numbers[a] != no_node && numbers[b] != no_node;
  }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("numbers", numbers);
    visit("known_nodes", known_nodes);
    visit("known_edges", known_edges);
  }
};

/// What only a plan of `estimate` has. Its prepared graph is that of the core.
struct Sampling {
  CoreSplit core;
  unsigned hop_cap = 0;  ///< of the far-end rule; 0 for linear scaling
  /// How many nodes the pivots are drawn from: 0 in a plan for the exact scores.
  std::uint64_t population = 0;
  /// The population, the sources and the weights of the pivots that stand for the targets of paths,
  /// and so search against the arcs. There are none if both directions give the same.
  std::uint64_t population_against = 0;
  Array<Node> sources_against;
  EndWeights weights_against;
  /// The pivots were drawn with replacement, and each one's weight is x over its chance.
  bool by_weight = false;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("trunk", core);
    visit("hop_cap", hop_cap);
    visit("population", population);
    visit("population_against", population_against);
    visit("sources_against", sources_against);
    visit("weights_against", weights_against);
    visit("by_weight", by_weight);
  }
};

struct Plan {
  /// Saved sums can be added only if their plans have the same scheme.
  std::string scheme;
  Units units;

  /// For the measures that sweep.
  Reductions reductions;
  PreparedGraph prepared;
  Array<Node> pivots;  ///< the user's nodes, in the order in which they were drawn
  ScoreMap map;        ///< on the root alone

  Node most_hops = 0;  ///< for KADABRA: no shortest path is longer
  Sampling sampling;

  /// On the root, and not stored. It is kept if the plan was checked by it, to spare a second
  /// probe.
  std::optional<Profile> profile;

  bool from_targets = false;  ///< it is the plan of Work::from_targets

  /// What every rank needs.
  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("units", units);
    visit("shortcuts", reductions);
    visit("prepared", prepared);
    visit("pivots", pivots);
    visit("most_hops", most_hops);
    visit("sampling", sampling);
    visit("from_targets", from_targets);
  }
};

/// Trips that have no path.
struct Unroutable {
  std::uint64_t pairs = 0;
  double amount = 0;
};

/// What a measure has to do on a graph, before anything is prepared.
struct Work {
  /// Set for a measure that sweeps.
  std::optional<Query> query;
  /// Collective, and whole on the root. It is not called where there is a stored plan.
  std::function<NodeSet()> sources = [] { return NodeSet(); };
  /// These five are for the measures that weigh pairs; see weighing.hpp.
  PairWeights weights;    ///< on the root
  Node source_count = 0;  ///< the nodes that have any weight as a source
  PairScale scale;
  std::string warning;  ///< about the weights
  Unroutable left_out;  ///< the trips of the nodes that the user has left out

  /// Collective. If set, it takes the place of the usual preparation.
  std::function<Plan()> own_plan;
  /// Collective. The plan for a second start, if the measure's review asks for one.
  std::function<Plan()> fallback;

  /// Any other measure's plan is so simple that it makes its own.
  Plan plan;

  /// Where a list of targets is shorter than that of the sources: the same work, searched from the
  /// targets. New plans are for that work, but stored plans may be for this one.
  std::shared_ptr<const Work> from_targets;
  [[nodiscard]] const Work& following(const Plan& followed) const {
    return followed.from_targets ? *from_targets : *this;
  }
};

/// Collective. The plan is whole on the root. Unless a recipe is `given`, the selector chooses one.
Plan make_plan(const HeldGraph& held, const Work& work, const Context& context,
               const std::optional<Recipe>& given = std::nullopt);

/// Collective. Refuses a replicated graph that there is no memory to prepare. That takes one more
/// copy of it, or several for an order that works `on_skeleton`.
void require_room_to_prepare(const HeldGraph& held, const Query& query, bool on_skeleton,
                             const Context& context);

}  // namespace betwixt
