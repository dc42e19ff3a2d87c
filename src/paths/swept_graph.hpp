// The graph that this rank sweeps, in either layout. It gives the sources in the order of the units
// and the shapes of the sums, and turns sums into scores.
#pragma once

#include <optional>

#include "engine/context.hpp"
#include "engine/halo.hpp"
#include "engine/zone_split.hpp"
#include "paths/brandes/batch.hpp"
#include "paths/query.hpp"
#include "paths/reduce/pair_weights.hpp"
#include "paths/reduce/prepared_graph.hpp"

namespace betwixt {

class SweptGraph {
 public:
  /// Collective. `prepared` is on every rank, and `map` on the root. All must outlive this object.
  /// A partitioned graph is not prepared: it uses the root's `weights`, unless it has pivots.
  /// `held` and `weights` are the user's, and `prepared` has the zones split.
  SweptGraph(const HeldGraph& held, const PreparedGraph& prepared, const ScoreMap& map,
             const Query& query, EndWeights weights, const Context& context);

  /// Collective. A copy with every arc reversed, and with its own `sources` and `weights`. Its sums
  /// are indexed like this graph's: with `edges`, a reversed arc credits the original arc.
  [[nodiscard]] SweptGraph mirror(Array<Node> sources, const EndWeights& weights, bool edges,
                                  const Context& context) const;
  /// In a mirror: the original arc of each reversed arc.
  [[nodiscard]] std::span<const Arc> mirrored_arcs() const { return mirrored_arcs_; }

  [[nodiscard]] const PreparedGraph& prepared() const { return prepared_; }
  [[nodiscard]] const Graph& graph() const { return prepared_.graph; }
  /// The number of nodes over all ranks of the team.
  [[nodiscard]] Node all_nodes() const { return held_.nodes(); }
  /// Null when the graph is replicated.
  [[nodiscard]] const Halo* halo() const { return halo_ ? &*halo_ : nullptr; }
  /// False for a ghost, whose sums do not count on this rank.
  [[nodiscard]] bool owns(Node v) const { return !halo_ || halo_->owns(v); }
  [[nodiscard]] bool makes_scores() const { return held_.peers.root(); }
  /// A source in the plan's numbering, by which its weight and its trips are looked up.
  [[nodiscard]] Node planned_source(std::uint64_t index) const {
    return prepared_.sources.empty() ? static_cast<Node>(index) : prepared_.sources[index];
  }
  /// A source in the numbering of graph(), or no_node if another rank owns it.
  [[nodiscard]] Node source(std::uint64_t index) const;
  /// The trips from a planned source that end on this rank.
  [[nodiscard]] Destinations destinations(Node origin) const;

  [[nodiscard]] Shape node_shape(Copies copies = Copies::added) const;
  [[nodiscard]] Shape arc_shape() const;

  /// Collective over the team. Turns the sums from a `fraction` of the sources into scores of the
  /// user's nodes or edges, times `scale`. The scores include the closed forms of the reductions.
  [[nodiscard]] Buffer<double> node_scores(const Sum<double>& sums, double scale = 1,
                                           double fraction = 1, PathEnds ends = {}) const;
  [[nodiscard]] Buffer<double> edge_scores(const Sum<double>& sums, double scale = 1,
                                           double fraction = 1, PathEnds ends = {}) const;

  /// The pair of a zone with itself, which the searches count and the scores must not.
  struct RoundTrip {
    double length;
    Mass mass;  ///< the zone's weights
  };
  /// Takes amount(round trip) off each zone's score in a column from node_scores().
  void subtract_round_trips(std::span<double> scores,
                            const std::function<double(const RoundTrip&)>& amount) const;

 private:
  SweptGraph(const SweptGraph& other, Array<Node> sources);
  /// `weights` is in the plan's numbering. A rank keeps only its own nodes' target weights.
  void take_weights(const EndWeights& weights);
  [[nodiscard]] Buffer<double> scaled(Buffer<double> scores, double scale) const;

  ZoneSplit zones_;
  const HeldGraph& held_;  ///< with the zones split
  EndWeights user_weights_;
  PreparedGraph prepared_;
  const ScoreMap& map_;
  bool counts_paths_;
  bool reversed_;
  std::optional<Halo> halo_;
  Array<Arc> mirrored_arcs_;
};

/// Refuses a score that overflows a double. The cause is stress if the measure `counts_paths`, and
/// otherwise the inverse of a tiny distance.
[[noreturn]] void refuse_overflow(bool counts_paths);

}  // namespace betwixt
