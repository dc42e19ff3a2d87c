// The graph that this rank sweeps, in either layout: its sources in the order of the units, the
// shapes of sums over it, and the way from those to scores.
#pragma once

#include <optional>

#include "engine/context.hpp"
#include "engine/halo.hpp"
#include "paths/needs.hpp"
#include "paths/prepare/prepared_graph.hpp"

namespace betwixt {

class SweptGraph {
 public:
  /// Collective. `prepared` is on every rank, and `map` on the root. All must outlive this object.
  SweptGraph(const HeldGraph& held, const PreparedGraph& prepared, const ScoreMap& map,
             const Needs& needs, const NodeSet& targets, const Context& context);

  /// Collective. The same with every arc turned round, to be swept from other `sources`. Its sums
  /// have the same meaning: with `edges`, a link credits the arc that it goes against.
  [[nodiscard]] SweptGraph mirror(Array<Node> sources, bool edges, const Context& context) const;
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
  /// no_node if another rank owns it.
  [[nodiscard]] Node source(std::uint64_t index) const;

  [[nodiscard]] Shape node_shape(Copies copies = Copies::added) const;
  [[nodiscard]] Shape arc_shape() const;

  /// Collective over the team. The user's nodes or edges with `scale` times the sums, which hold a
  /// `fraction` of the sources. What the reductions worked out in closed form is added.
  [[nodiscard]] Buffer<double> node_scores(const Sum<double>& sums, double scale = 1,
                                           double fraction = 1) const;
  [[nodiscard]] Buffer<double> edge_scores(const Sum<double>& sums, double scale = 1,
                                           double fraction = 1) const;

 private:
  SweptGraph(const SweptGraph& other, Array<Node> sources);
  [[nodiscard]] Buffer<double> scaled(Buffer<double> scores, double scale) const;

  const HeldGraph& held_;
  PreparedGraph prepared_;
  const ScoreMap& map_;
  bool counts_paths_;
  std::optional<Halo> halo_;
  Array<Arc> mirrored_arcs_;
};

/// For a score that no double can hold. Only two things lead there: stress, if the measure
/// `counts_paths`, and the inverse of a tiny distance.
[[noreturn]] void refuse_overflow(bool counts_paths);

}  // namespace betwixt
