// A graph on its way to being prepared. Each step replaces it by one that is smaller or better
// ordered, and keeps the way back to the user's graph up to date. A step lets go of the old graph
// and makes the new one from the user's, so that there are never more than those two.
#pragma once

#include "paths/reduce/pair_weights.hpp"
#include "paths/reduce/prepared_graph.hpp"
#include "paths/strategy.hpp"

namespace betwixt {

/// The user's graph, prepared.
struct Preparation {
  Reductions reductions;  ///< those that took effect
  PreparedGraph prepared;
  ScoreMap map;
};

/// Where the edges of one of the user's nodes have their ends. An edge lies in the block of one of
/// its nodes, and the other one is in that block too, or is its parent cut vertex.
struct BlockMapping {
  Node copy;  ///< the node in its own block, or no_node if its edges there are gone
  Node block = 0;
  Node cut_vertex = no_node;       ///< the user's node
  Node cut_vertex_copy = no_node;  ///< that node in this block
};

struct Reducer {
  /// With `weigh_sources`, the sources are not those of the list but all that have any weight, as a
  /// step that merges or copies nodes needs them.
  Reducer(const Graph& graph, const Query& query, const NodeSet& sources,
          const PairWeights& weights, bool weigh_sources);

  /// For a directed graph whose every arc has an equal reverse.
  void forget_directions();
  /// Gives every edge length 1.
  void add_unit_lengths();
  /// If edges are scored, calls visit(tail, head) for the user's, in their order.
  template <class Visitor>
  void each_scored_edge(const Visitor& visit) const {
    if (!scores_edges) return;
    Graph listed = given;
    listed.directed = edges_are_arcs;
    listed.each_edge([&](Node tail, Node head, Arc) { visit(tail, head); });
  }
  /// Fills the arrays for edges, if they are scored, so that a step can change them.
  void list_edges();
  /// Node order[i] becomes node i.
  void renumber(std::span<const Node> order);
  /// Keeps only these nodes of the graph, as nodes 0, 1 and so on. It changes nothing else.
  void keep(std::span<const Node> nodes);
  /// Makes the graph afresh, with so many `nodes`, from the user's and the block mappings.
  void rebuild(Node nodes);
  /// Takes what fold_pendant_sources() gives, and moves each folded pendant source's weight to its
  /// head.
  void adopt_pendant_sources(std::span<const double> counts);
  /// The nodes to sweep from, by number or as they were listed.
  [[nodiscard]] Buffer<Node> sources(bool one_end) const;
  Preparation finish(Reductions reductions, Buffer<Node> ordered_sources,
                     std::uint64_t sources_per_unit) &&;

  Graph given;  ///< the user's
  bool turned;  ///< `current` goes against its arcs
  Buffer<BlockMapping> block_mappings;
  PreparedGraph current;
  bool scores_edges;
  bool edges_are_arcs;  ///< the user's edges have directions, even if those of `current` have none
  const std::vector<Node>* listed_sources;  ///< null if they are all the nodes, or weights

  /// As in ScoreMap.
  Buffer<Node> origins;
  Buffer<Node> images;
  Buffer<double> known_nodes;
  Buffer<Node> edge_tails;
  Buffer<Node> edge_heads;
  Buffer<double> known_edges;
  Buffer<Node> roots;
  Buffer<double> node_shares;
  Buffer<double> edge_shares;
  Buffer<double> more_for_nodes;
  Buffer<double> more_for_edges;
};

}  // namespace betwixt
