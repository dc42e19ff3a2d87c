#include "paths/reduce/tree_fold.hpp"

#include <numeric>

namespace betwixt {
namespace {

/// The nodes outside the 2-core, each before its parent.
struct Forest {
  explicit Forest(const Graph& graph) : parent(graph.nodes(), no_node), left(graph.nodes()) {
    for (Node v = 0; v < graph.nodes(); ++v) {
      if ((left[v] = graph.degree(v)) <= 1) order.push_back(v);
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
      const Node v = order[i];
      if (std::exchange(left[v], 0) == 0) continue;
      parent[v] = *std::ranges::find_if(graph.neighbours(v), [&](Node w) { return left[w] > 0; });
      if (--left[parent[v]] == 1) order.push_back(parent[v]);
    }
  }

  Buffer<Node> order;
  Buffer<Node> parent;  ///< no_node in the core, and for the last node of a lone tree
  Buffer<Node> left;    ///< a node's degree in the core
};

}  // namespace

void fold_trees(Reducer& reducer, bool endpoints) {
  const PreparedGraph& graph = reducer.current;
  assert(!graph.graph.directed && reducer.known_nodes.empty());
  const Node n = graph.graph.nodes();
  const Forest forest(graph.graph);
  Buffer<double> known(n);
  Buffer<double> below(n);
  Buffer<double> rest(n);  // the weight of the node's tree outside its own subtree
  const auto branch = [&](Node v) { return below[v] + graph.as_source(v); };
  for (const Node v : forest.order) {
    const Node parent = forest.parent[v];
    if (parent == no_node) continue;
    rest[v] = below[parent];
    known[parent] += 2 * below[parent] * branch(v);
    below[parent] += branch(v);
  }

  Buffer<Node> roots(n, no_node);
  Buffer<double> weights;
  for (Node v = 0; v < n; ++v) {
    const bool stays = forest.left[v] > 0;
    reducer.block_mappings[v].copy = roots[v] = stays ? static_cast<Node>(weights.size()) : no_node;
    if (!stays) continue;
    reducer.origins.push_back(v);
    weights.push_back(branch(v));
  }
  // Weights are never subtracted (see mass.hpp), so later siblings are summed in a second pass.
  Buffer<double> later(n);
  for (std::size_t i = forest.order.size(); i-- > 0;) {
    const Node v = forest.order[i];
    const Node parent = forest.parent[v];
    if (parent == no_node) continue;
    rest[v] += later[parent] + graph.as_source(parent) + rest[parent];
    later[parent] += branch(v);
    roots[v] = roots[parent];
  }

  reducer.node_shares.resize(n);
  for (Node v = 0; v < n; ++v) {
    reducer.node_shares[v] = endpoints ? branch(v) : below[v];
    known[v] += 2 * reducer.node_shares[v] * rest[v];
    if (endpoints) known[v] += 2 * graph.as_source(v) * below[v];
  }
  reducer.list_edges();
  reducer.edge_shares.resize(reducer.known_edges.size());
  for (Arc edge = 0; edge < reducer.known_edges.size(); ++edge) {
    Node& tail = reducer.edge_tails[edge];
    Node& head = reducer.edge_heads[edge];
    const Node child = forest.parent[tail] == head   ? tail
                       : forest.parent[head] == tail ? head
                                                     : no_node;
    tail = child == no_node ? roots[tail] : no_node;
    head = child == no_node ? roots[head] : no_node;
    if (child == no_node) continue;
    reducer.edge_shares[edge] = branch(child) / (reducer.edges_are_arcs ? 2 : 1);
    reducer.known_edges[edge] = 2 * reducer.edge_shares[edge] * rest[child];
  }

  reducer.images.resize(weights.size());
  std::iota(reducer.images.begin(), reducer.images.end(), Node{0});
  reducer.known_nodes = std::move(known);
  reducer.roots = std::move(roots);
  const Array<double> both(std::move(weights));
  reducer.current = {.source_weights = both, .target_weights = both};
  reducer.rebuild(static_cast<Node>(both.size()));
}

}  // namespace betwixt
