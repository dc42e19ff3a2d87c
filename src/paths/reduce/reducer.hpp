// Prepares a graph step by step. Each step makes the graph smaller or reorders it, and updates the
// map back to the user's graph. A step frees the old graph and builds the new one from the user's,
// so at most two graphs are in memory.
#pragma once

#include "paths/reduce/pair_weights.hpp"
#include "paths/reduce/prepared_graph.hpp"
#include "paths/reduce/reductions.hpp"

namespace betwixt {

struct Preparation {
  Reductions reductions;  ///< those that took effect
  PreparedGraph prepared;
  ScoreMap map;
};

/// Maps the edges of one of the user's nodes to the reduced graph. An edge lies in the block of one
/// of its ends. The other end is in that block too, or is the block's parent cut vertex.
struct BlockMapping {
  Node copy;  ///< the node in its own block, or no_node if its edges there are gone
  Node block = 0;
  Node cut_vertex = no_node;       ///< the block's parent cut vertex, as the user numbers it
  Node cut_vertex_copy = no_node;  ///< the copy of that cut vertex in this block
};

struct Reducer {
  /// With `weigh_sources`, the list `sources` is ignored, and every node of positive weight is a
  /// source. Steps that merge or copy nodes need that form.
  Reducer(const Graph& graph, const Query& query, const NodeSet& sources,
          const PairWeights& weights, bool weigh_sources);

  /// For a directed graph whose every arc has an equal reverse.
  void forget_directions();
  /// Gives every edge length 1.
  void add_unit_lengths();
  /// If edges are scored, calls visit(tail, head) for each of the user's edges, in order.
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
  /// Keeps only these nodes of the graph, as 0, 1 and so on. Weights and the score map stay.
  void keep(std::span<const Node> nodes);
  /// Rebuilds the graph, with `nodes` nodes, from the user's graph and the block mappings.
  void rebuild(Node nodes);
  /// Moves each folded source's weight to its head. `counts` is from fold_pendant_sources().
  void adopt_pendant_sources(std::span<const double> counts);
  /// The nodes to sweep from: in the user's order if they were listed, and otherwise ascending.
  [[nodiscard]] Buffer<Node> sources(bool one_end) const;
  Preparation finish(Reductions reductions, Buffer<Node> ordered_sources,
                     std::uint64_t sources_per_unit) &&;

  Graph given;  ///< the user's graph
  bool turned;  ///< `current` has the user's arcs reversed
  Buffer<BlockMapping> block_mappings;
  PreparedGraph current;
  bool scores_edges;
  bool edges_are_arcs;  ///< the user's edges have directions, even if those of `current` have none
  const std::vector<Node>* listed_sources;  ///< null if all nodes of positive weight are sources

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
