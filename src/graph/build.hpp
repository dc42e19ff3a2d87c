// Makes graphs from lists of edges and from other graphs.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "graph/graph.hpp"

namespace betwixt {

struct Edge {
  Node tail;
  Node head;
};

/// Edges as they come: in any order, with loops and repeats.
struct EdgeList {
  Node nodes = 0;
  bool directed = false;
  bool weighted = false;
  Buffer<Edge> edges;
  Buffer<double> lengths;  ///< one for each edge when weighted

  void add(Node tail, Node head, double length = 1) {
    edges.push_back({tail, head});
    if (weighted) lengths.push_back(length);
  }
};

/// What it took to make a list of edges simple.
struct Cleaning {
  std::uint64_t loops = 0;
  std::uint64_t repeats = 0;
};

/// What becomes of the lengths of a repeated edge.
enum class Merge { least, most, sum };

/// Drops loops and merges repeats. The peak, the list included, is 12 bytes an edge, or 28 with
/// lengths, and 16 a node.
Graph build_graph(EdgeList list, Cleaning* cleaning = nullptr, Merge merge = Merge::least);

/// In the order of a result.
Buffer<Edge> edges_of(const Graph& graph);

/// Every arc turned round.
Graph reversed(const Graph& graph);

/// Whether every arc has a reverse of the same length.
bool is_symmetric(const Graph& graph);

/// Without direction and without lengths.
Graph skeleton(const Graph& graph);

/// Gives some arcs other ends, on any thread. An arc with no_node at either is dropped. Each new
/// node must stand for one old node, and the two arcs of an undirected edge must be mapped alike.
using EdgeMapping = std::function<void(std::span<Edge>)>;

/// A graph of so many `nodes` with the arcs as they are mapped, and then reversed if it is to
/// `turn` them. It takes no memory but its own.
Graph mapped(const Graph& graph, Node nodes, const EdgeMapping& mapping, bool turn = false);

/// An undirected graph. add_list(v, heads) appends the neighbours of v, ascending, on any thread.
Graph graph_by_lists(Node nodes, std::size_t grain,
                     const std::function<void(Node, std::vector<Node>&)>& add_list);

/// The subgraph on the nodes in `kept`, where node kept[i] becomes node i.
Graph induced(const Graph& graph, std::span<const Node> kept);

/// The graph with only the edges whose arc, as Graph::each_edge gives it, passes the test.
Graph with_edges_if(const Graph& graph, const std::function<bool(Arc)>& keeps);
/// An undirected edge may have its ends in either order. The list may have repeats.
Graph without_edges(const Graph& graph, std::span<const Edge> edges);

/// The places in `kept` of the `zones` that it has. Both ascend.
template <class Nodes>
Buffer<Node> zones_among(std::span<const Node> zones, const Nodes& kept) {
  Buffer<Node> places;
  for (Node i = 0; !zones.empty() && i < kept.size(); ++i) {
    if (std::ranges::binary_search(zones, kept[i])) places.push_back(i);
  }
  return places;
}

/// The arcs that lead to each node.
Buffer<Node> in_degrees(const Graph& graph);

/// For each of `size` nodes its place in `order`, or no_node. No node may be there twice.
Buffer<Node> places_in(std::span<const Node> order, Node size);

}  // namespace betwixt
