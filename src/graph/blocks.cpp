#include "graph/blocks.hpp"

#include <vector>

#include "support/parallel.hpp"

namespace betwixt {

namespace {

/// It waits for memory at every step, so it looks at no more than a bit for each neighbour.
void search_depth_first(const Graph& graph, Blocks& blocks) {
  std::vector<bool> seen(graph.nodes());
  struct Step {
    const Node* next;
    Node left;
    Node node;
  };
  Buffer<Step> path;
  blocks.preorder.clear();
  const auto enter = [&](Node v) {
    seen[v] = true;
    allow_interruption(1 + graph.degree(v));
    blocks.preorder.push_back(v);
    path.push_back({graph.neighbours(v).data(), graph.degree(v), v});
  };
  for (Node root = 0; root < graph.nodes(); ++root) {
    if (!seen[root]) enter(root);
    while (!path.empty()) {
      Step& step = path[path.size() - 1];
      for (; step.left > 0 && seen[*step.next]; --step.left) ++step.next;
      if (step.left > 0) {
        blocks.parent[*step.next] = step.node;
        enter(*step.next);
        continue;
      }
      path.resize(path.size() - 1);
      if (path.size() > 8) prefetch(path[path.size() - 8].next);
    }
  }
}

}  // namespace

Blocks find_blocks(const Graph& graph) {
  const Node n = graph.nodes();
  Blocks blocks{filled<Node>(n), filled(n, no_node), filled(n, no_node)};
  search_depth_first(graph, blocks);
  const Buffer<Node> entered = places_in(blocks.preorder, n);
  // The earliest entry that an edge out of the node's subtree reaches.
  Buffer<Node> lowest(n);
  parallel_for(n, graph.grain(), [&](Node v) {
    Node least = entered[v];
    for (const Node w : graph.neighbours(v)) least = std::min(least, entered[w]);
    lowest[v] = least;
  });
  for (Node i = n; i-- > 0;) {
    const Node v = blocks.preorder[i];
    const Node parent = blocks.parent[v];
    if (parent != no_node) lowest[parent] = std::min(lowest[parent], lowest[v]);
  }
  for (const Node v : blocks.preorder) {
    const Node parent = blocks.parent[v];
    if (parent != no_node)
      blocks.block[v] = lowest[v] >= entered[parent] ? v : blocks.block[parent];
  }
  return blocks;
}

Blocks named_by_place(Blocks blocks) {
  const auto n = static_cast<Node>(blocks.preorder.size());
  const Buffer<Node> places = places_in(blocks.preorder, n);
  for (Buffer<Node>* const nodes : {&blocks.parent, &blocks.block}) {
    *nodes = tabulate(n, [&](Node i) {
      const Node v = (*nodes)[blocks.preorder[i]];
      return v == no_node ? v : places[v];
    });
  }
  return blocks;
}

EdgeList outline_of(const Blocks& blocks) {
  const auto n = static_cast<Node>(blocks.block.size());
  EdgeList rings{.nodes = n};
  Buffer<Node> last(n);
  for (const Node v : blocks.preorder) {
    const Node block = blocks.block[v];
    if (block == no_node) continue;
    rings.add(blocks.starts_block(v) ? blocks.cut_vertex(block) : last[block], v);
    last[block] = v;
  }
  for (Node block = 0; block < n; ++block) {
    if (blocks.starts_block(block) && last[block] != block)
      rings.add(last[block], blocks.cut_vertex(block));
  }
  return rings;
}

Buffer<bool> among_large_blocks(Blocks forest, Node small) {
  const Blocks blocks = named_by_place(std::move(forest));
  const auto n = static_cast<Node>(blocks.block.size());
  Buffer<Node> members(n);  // by block, without its parent cut vertex
  Buffer<Node> sides(n);    // by block: its members on which a large block hangs
  Buffer<Node> within(n);   // by block: the large ones among it and all that hang on its members
  Buffer<Node> hanging(n);  // by node: the large blocks that hang on it
  for (Node v = n; v-- > 0;) {
    const Node block = blocks.block[v];
    if (block == no_node) continue;
    ++members[block];
    sides[block] += hanging[v] > 0 ? 1U : 0U;
    within[block] += hanging[v];
    if (!blocks.starts_block(v)) continue;
    within[block] += members[block] >= small ? 1U : 0U;
    hanging[blocks.cut_vertex(block)] += within[block];
  }
  Buffer<bool> kept(n);
  Node in_component = 0;
  for (Node v = 0; v < n; ++v) {
    const Node block = blocks.block[v];
    if (block == no_node) {
      in_component = hanging[v];
    } else if (members[block] >= small ||
               sides[block] + (within[block] < in_component ? 1 : 0) >= 2) {
      kept[blocks.preorder[v]] = kept[blocks.preorder[blocks.cut_vertex(block)]] = true;
    }
  }
  return kept;
}

}  // namespace betwixt
