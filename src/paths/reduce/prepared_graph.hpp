// The graph as the sweep sees it, and the way back to the user's. Both are plain data, which a plan
// stores and a host's workers share.
#pragma once

#include "graph/graph.hpp"
#include "paths/reduce/mass.hpp"

namespace betwixt {

/// An empty array of weights or copies means 1 for every node.
struct PreparedGraph {
  /// Empty in the partitioned layout, where the sweep takes the user's as it is. The other
  /// arrays are then by the user's nodes.
  Graph graph;
  Array<double> source_weights;   ///< the total x of the user's sources that a node stands for
  Array<double> target_weights;   ///< the y of the targets that its copies stand for, on average
  Array<double> copies;           ///< how many twins it is
  Array<double> pendant_sources;  ///< the part of its x that is its pendant sources'; empty unless
                                  ///< they are folded
  Graph trips;                    ///< as in PairWeights

  /// In the order of the units. Empty in the partitioned layout if they are all the nodes.
  Array<Node> sources;
  /// The unit in which each node is a source, or for one without weight that of the next node.
  /// Empty unless pairs are swept from one end.
  Array<Node> source_units;

  [[nodiscard]] double as_source(Node v) const {
    return source_weights.empty() ? 1 : source_weights[v];
  }
  [[nodiscard]] double as_target(Node v) const {
    return target_weights.empty() ? 1 : target_weights[v];
  }
  [[nodiscard]] Mass mass(Node v) const { return {as_source(v), as_target(v)}; }
  [[nodiscard]] double copies_of(Node v) const { return copies.empty() ? 1 : copies[v]; }

  /// From one end, a pair counts at its later end alone: a target counts twice if its own unit is
  /// before the source's, once if it is the same, and otherwise not at all.
  [[nodiscard]] int times_a_target(Node v, Node unit) const {
    return (source_units[v] <= unit ? 1 : 0) + (source_units[v] < unit ? 1 : 0);
  }

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("graph", graph);
    visit("source_weights", source_weights);
    visit("target_weights", target_weights);
    visit("copies", copies);
    visit("feeders", pendant_sources);
    visit("trips", trips);
    visit("sources", sources);
    visit("source_units", source_units);
  }
};

/// What the scores of folded trees need besides.
struct PathEnds {
  std::span<const double> sums;  ///< E, by prepared node
  bool count_paths = false;
};

/// From sums S over the prepared graph to scores of the user's, both over ordered pairs:
///
///     node v:  known_nodes[v] + Σ S(images[i]) / copies(images[i]), over the i with origins[i] = v
///     edge e:  known_edges[e] + (S(a→b) + S(b→a)) / (copies(a) × copies(b))
///
/// where a and b are the images of the edge's ends. A directed graph has no S(b→a), unless its
/// pairs were taken from one end: then its arcs get half of each.
struct ScoreMap {
  Array<Node> origins;  ///< empty means origins[i] = i; a cut vertex has an entry for each block
  Array<Node> images;
  Array<double> known_nodes;  ///< what the reductions worked out in closed form; empty means 0

  /// By edge, only where edges are scored and the graph was reduced. The ends are no_node for an
  /// edge that is gone, such as a bridge. Otherwise each end's image is its node's.
  Array<Node> edge_tails;
  Array<Node> edge_heads;
  Array<double> known_edges;

  /// Only where trees are folded. With E(r) the sum over the paths that have an end at r, a node
  /// or an edge also gets its share × E(r) / x(r), where r is the root of its tree.
  Array<Node> roots;  ///< by node; no_node in a component that is all tree
  Array<double> node_shares;
  Array<double> edge_shares;
  /// What counting paths adds to the known scores, since twins may be joined by several.
  Array<double> more_for_nodes;
  Array<double> more_for_edges;

  /// The sums count `scale` times.
  [[nodiscard]] Buffer<double> node_scores(const PreparedGraph& prepared,
                                           std::span<const double> sums, double scale,
                                           PathEnds ends = {}) const;
  [[nodiscard]] Buffer<double> edge_scores(const Graph& original, const PreparedGraph& prepared,
                                           std::span<const double> sums, double scale,
                                           PathEnds ends = {}) const;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("origins", origins);
    visit("images", images);
    visit("known_nodes", known_nodes);
    visit("edge_tails", edge_tails);
    visit("edge_heads", edge_heads);
    visit("known_edges", known_edges);
    visit("roots", roots);
    visit("node_shares", node_shares);
    visit("edge_shares", edge_shares);
    visit("more_for_nodes", more_for_nodes);
    visit("more_for_edges", more_for_edges);
  }
};

}  // namespace betwixt
