// The graph that the sweep runs on, and the map from its sums to the user's scores. Both are plain
// data, so that a plan can store them and a host's workers can share them.
#pragma once

#include "graph/graph.hpp"
#include "paths/reduce/mass.hpp"

namespace betwixt {

/// An empty array of weights or copies means 1 for every node.
struct PreparedGraph {
  /// Empty in the partitioned layout, where the sweep runs on the user's graph. The other arrays
  /// are then indexed by the user's nodes.
  Graph graph;
  Array<double> source_weights;   ///< the total x of the user's sources that a node stands for
  Array<double> target_weights;   ///< the mean y of the node's copies
  Array<double> copies;           ///< the number of twins that the node stands for
  Array<double> pendant_sources;  ///< the part of x that was folded in; may be empty
  Graph trips;                    ///< as in PairWeights

  /// In the order of the units. Empty in the partitioned layout if they are all the nodes.
  Array<Node> sources;
  /// By node: the unit in which it is a source. A node of weight 0 takes the next node's unit.
  /// Empty unless each pair is swept from one end only.
  Array<Node> source_units;

  [[nodiscard]] double as_source(Node v) const {
    return source_weights.empty() ? 1 : source_weights[v];
  }
  [[nodiscard]] double as_target(Node v) const {
    return target_weights.empty() ? 1 : target_weights[v];
  }
  [[nodiscard]] Mass mass(Node v) const { return {as_source(v), as_target(v)}; }
  [[nodiscard]] double copies_of(Node v) const { return copies.empty() ? 1 : copies[v]; }

  /// When pairs are swept from one end, the end with the later unit counts the pair. So target v
  /// counts twice if its unit is before the source's `unit`, once if it is the same, else never.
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

/// The extra input for the scores of folded trees.
struct PathEnds {
  std::span<const double> sums;  ///< ScoreMap's E, by prepared node
  bool count_paths = false;
};

/// Maps the sums S over the prepared graph to scores of the user's graph, both over ordered pairs:
///
///     node v:  known_nodes[v] + Σ S(images[i]) / copies(images[i]), over the i with origins[i] = v
///     edge e:  known_edges[e] + (S(a→b) + S(b→a)) / (copies(a) × copies(b))
///
/// where a and b are the images of the edge's ends. For a directed graph S(b→a) is omitted, unless
/// its pairs were swept from one end: then an arc gets half of each sum.
struct ScoreMap {
  Array<Node> origins;  ///< empty means origins[i] = i; a cut vertex has an entry for each block
  Array<Node> images;
  Array<double> known_nodes;  ///< what the reductions worked out in closed form; empty means 0

  /// By edge, if edges are scored and the graph was reduced: the images of its ends, or no_node for
  /// a removed edge such as a bridge. If these are empty, the ends are mapped by `images`.
  Array<Node> edge_tails;
  Array<Node> edge_heads;
  Array<double> known_edges;

  /// Set only if trees are folded. A node or edge in the tree with root r also gets
  /// its share × E(r) / x(r), where E(r) is the total weight of the paths that start or end at r.
  Array<Node> roots;  ///< by node; no_node in a component that is all tree
  Array<double> node_shares;
  Array<double> edge_shares;
  /// Added to the known scores for stress, since two twins may be joined by several paths.
  Array<double> more_for_nodes;
  Array<double> more_for_edges;

  /// The sums are multiplied by `scale`; the known scores are not.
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
