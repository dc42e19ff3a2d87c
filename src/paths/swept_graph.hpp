// The graph that this rank sweeps, in either layout: its sources in the order of the units, the
// shapes of sums over it, and the way from those to scores.
#pragma once

#include <optional>

#include "engine/context.hpp"
#include "engine/halo.hpp"
#include "paths/brandes/batch.hpp"
#include "paths/query.hpp"
#include "paths/reduce/pair_weights.hpp"
#include "paths/reduce/prepared_graph.hpp"

namespace betwixt {

class SweptGraph {
 public:
  /// Collective. `prepared` is on every rank, and `map` on the root. All must outlive this object.
  /// A partitioned graph is not prepared, so it takes the root's `weights`, unless it has pivots.
  SweptGraph(const HeldGraph& held, const PreparedGraph& prepared, const ScoreMap& map,
             const Query& query, EndWeights weights, const Context& context);

  /// Collective. The same with every arc turned round, to be swept from other `sources`, and
  /// with other `weights`. Its sums have the same meaning: with `edges`, a DAG arc credits the arc
  /// that it goes against.
  [[nodiscard]] SweptGraph mirror(Array<Node> sources, const EndWeights& weights, bool edges,
                                  const Context& context) const;
  /// For each arc of such a mirror, that arc.
  [[nodiscard]] std::span<const Arc> mirrored_arcs() const { return mirrored_arcs_; }

  [[nodiscard]] const PreparedGraph& prepared() const { return prepared_; }
  [[nodiscard]] const Graph& graph() const { return prepared_.graph; }
  /// On all the ranks of the team.
  [[nodiscard]] Node all_nodes() const { return held_.nodes(); }
  /// Null when the graph is replicated.
  [[nodiscard]] const Halo* halo() const { return halo_ ? &*halo_ : nullptr; }
  /// Whether sums at this node count here, as they do not at a ghost.
  [[nodiscard]] bool owns(Node v) const { return !halo_ || halo_->owns(v); }
  [[nodiscard]] bool makes_scores() const { return held_.peers.root(); }
  /// As the plan numbers it, which is how its weight and its trips are found.
  [[nodiscard]] Node planned_source(std::uint64_t index) const {
    return prepared_.sources.empty() ? static_cast<Node>(index) : prepared_.sources[index];
  }
  /// As graph() numbers it, or no_node if another rank owns it.
  [[nodiscard]] Node source(std::uint64_t index) const;
  /// The trips from a planned source that end on this rank.
  [[nodiscard]] Destinations destinations(Node origin) const;

  [[nodiscard]] Shape node_shape(Copies copies = Copies::added) const;
  [[nodiscard]] Shape arc_shape() const;

  /// Collective over the team. The user's nodes or edges with `scale` times the sums, which hold a
  /// `fraction` of the sources. What the reductions worked out in closed form is added.
  [[nodiscard]] Buffer<double> node_scores(const Sum<double>& sums, double scale = 1,
                                           double fraction = 1, PathEnds ends = {}) const;
  [[nodiscard]] Buffer<double> edge_scores(const Sum<double>& sums, double scale = 1,
                                           double fraction = 1, PathEnds ends = {}) const;

 private:
  SweptGraph(const SweptGraph& other, Array<Node> sources);
  /// They are by the plan's nodes. Of the targets, a rank keeps those of its own part.
  void take_weights(const EndWeights& weights);
  [[nodiscard]] Buffer<double> scaled(Buffer<double> scores, double scale) const;

  const HeldGraph& held_;
  PreparedGraph prepared_;
  const ScoreMap& map_;
  bool counts_paths_;
  bool reversed_;
  std::optional<Halo> halo_;
  Array<Arc> mirrored_arcs_;
};

/// For a score that no double can hold. Only two things lead there: stress, if the measure
/// `counts_paths`, and the inverse of a tiny distance.
[[noreturn]] void refuse_overflow(bool counts_paths);

}  // namespace betwixt
