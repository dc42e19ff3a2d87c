#include "graph/parallel_blocks.hpp"

#include <atomic>

#include "graph/breadth_first.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// Union-find for several threads. A set's root is its least member, whatever the order of joins.
class SharedSets {
 public:
  explicit SharedSets(Node count) : parents_(tabulate(count, [](Node i) { return i; })) {}

  Node find(Node i) {
    for (Node parent = load(i); parent != i; i = std::exchange(parent, load(parent))) {
      if (const Node above = load(parent); above != parent)
        std::atomic_ref(parents_[i]).store(above, std::memory_order_relaxed);
    }
    return i;
  }

  /// Returns a member of the joined set that is near its root.
  Node join(Node a, Node b) {
    while (load(b) != a && (a = find(a)) != (b = find(b))) {
      if (a > b) std::swap(a, b);
      if (Node root = b; std::atomic_ref(parents_[b]).compare_exchange_weak(root, a)) break;
    }
    return a;
  }

  void fetch(Node i) const { prefetch(&parents_[i]); }

 private:
  Node load(Node i) { return std::atomic_ref(parents_[i]).load(std::memory_order_relaxed); }

  Buffer<Node> parents_;
};

/// A breadth-first forest. All is by a node's place in the order of the search.
struct LevelForest {
  explicit LevelForest(const Graph& graph) {
    const Node n = graph.nodes();
    BreadthFirst search({graph});
    for (Node v = 0; v < n; ++v) search.run(v);
    parents = tabulate(n, [&](Node i) { return search.parent_place(search.order[i]); });
    nodes = std::move(search.order);
    sizes = filled<Node>(n, 1);
    for (Node i = n; i-- > 0;) sizes[parents[i]] += is_root(i) ? 0 : sizes[i];
    entries = filled<Node>(n);
    // Siblings have consecutive places, and so have the nodes of a tree.
    for (Node i = 0; i < n; ++i) {
      const bool follows_sibling = !is_root(i) && parents[i - 1] == parents[i] && !is_root(i - 1);
      entries[i] = is_root(i)        ? i
                   : follows_sibling ? entries[i - 1] + sizes[i - 1]
                                     : entries[parents[i]] + 1;
    }
  }

  [[nodiscard]] bool is_root(Node i) const { return parents[i] == i; }

  Buffer<Node> nodes;
  Buffer<Node> parents;
  Buffer<Node> sizes;    ///< of the subtree
  Buffer<Node> entries;  ///< the number in a preorder
};

/// Joins the tree edges that share a block. A tree edge is named by the entry of its lower end.
SharedSets join_tree_edges(const Graph& graph, const LevelForest& forest) {
  const Node n = graph.nodes();
  Buffer<Node> entry_of = filled<Node>(n);
  parallel_for(n, light_grain, [&](Node i) { entry_of[forest.nodes[i]] = forest.entries[i]; });
  // The least and the greatest entry that an edge outside the forest reaches from a subtree.
  struct Reach {
    Node low;
    Node high;
  };
  Buffer<Reach> reaches(n);
  SharedSets sets(n);
  const UndirectedView view{graph};
  parallel_for(n, graph.grain(), [&](Node i) {
    view.fetch_ahead(forest.nodes, i);
    for (const Node w : graph.neighbours(forest.nodes[std::min(i + 2, n - 1)]))
      prefetch(&entry_of[w]);
    const Node own = forest.entries[i];
    const Node of_parent = forest.entries[forest.parents[i]];
    const auto neighbours = graph.neighbours(forest.nodes[i]);
    Reach reach{own, own};
    for (const Node w : neighbours) {
      const Node other = entry_of[w] == of_parent ? own : entry_of[w];
      reach = {std::min(reach.low, other), std::max(reach.high, other)};
      sets.fetch(std::min(other, own));
    }
    reaches[i] = reach;
    // In a breadth-first forest, no other edge than that to its parent joins a node to an ancestor.
    Node member = own;
    for (const Node w : neighbours) {
      if (entry_of[w] < own && entry_of[w] != of_parent) member = sets.join(member, entry_of[w]);
    }
  });
  for (Node i = n; i-- > 0;) {
    Reach& above = reaches[forest.parents[i]];
    above = {std::min(above.low, reaches[i].low), std::max(above.high, reaches[i].high)};
  }
  parallel_for(n, light_grain, [&](Node i) {
    const Node first = forest.entries[forest.parents[i]];
    if (reaches[i].low < first || reaches[i].high >= first + forest.sizes[forest.parents[i]])
      sets.join(first, forest.entries[i]);
  });
  return sets;
}

}  // namespace

Blocks find_blocks_in_parallel(const Graph& graph) {
  const Node n = graph.nodes();
  // In a small or sparse graph, most of the work is that on the forest, which takes one thread.
  if (graph.arcs() < std::max(Arc{4} * n, Arc{1} << 16U)) return find_blocks(graph);
  LevelForest forest(graph);
  SharedSets sets = join_tree_edges(graph, forest);
  Buffer<Node> places = std::move(forest.sizes);  // by entry
  parallel_for(n, light_grain, [&](Node i) { places[forest.entries[i]] = i; });
  Blocks blocks{{}, filled(n, no_node), filled(n, no_node)};
  parallel_for(n, light_grain, [&](Node i) {
    if (forest.is_root(i)) return;
    const Node first = places[sets.find(forest.entries[i])];
    const Node v = forest.nodes[i];
    blocks.block[v] = forest.nodes[first];
    // The cut vertex keeps only one child in each block, as it has in a depth-first forest.
    const bool moves = i != first && forest.parents[i] == forest.parents[first];
    blocks.parent[v] = forest.nodes[moves ? first : forest.parents[i]];
  });
  blocks.preorder = std::move(forest.nodes);
  return blocks;
}

}  // namespace betwixt
