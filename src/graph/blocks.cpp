#include "graph/blocks.hpp"

namespace betwixt {

Blocks find_blocks(const Graph& graph) {
  const Node n = graph.nodes();
  Blocks blocks{{}, Buffer<Node>(n, no_node), Buffer<Node>(n, no_node)};
  Buffer<Node> entered(n, no_node);
  Buffer<Node> lowest(n);  // the earliest entry that an edge out of the node's subtree reaches
  Buffer<Node> scanned(n);
  const auto enter = [&](Node v) {
    lowest[v] = entered[v] = static_cast<Node>(blocks.preorder.size());
    blocks.preorder.push_back(v);
  };
  for (Node root = 0; root < n; ++root) {
    if (entered[root] != no_node) continue;
    enter(root);
    for (Node v = root; v != no_node;) {
      if (scanned[v] == graph.degree(v)) {
        const Node done = std::exchange(v, blocks.parent[v]);
        if (v != no_node) lowest[v] = std::min(lowest[v], lowest[done]);
        continue;
      }
      const Node w = graph.neighbours(v)[scanned[v]++];
      if (entered[w] == no_node) {
        blocks.parent[w] = v;
        enter(v = w);
      } else {
        lowest[v] = std::min(lowest[v], entered[w]);
      }
    }
  }
  for (const Node v : blocks.preorder) {
    const Node parent = blocks.parent[v];
    if (parent != no_node)
      blocks.block[v] = lowest[v] >= entered[parent] ? v : blocks.block[parent];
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
    rings.add(blocks.starts_block(v) ? blocks.gate(block) : last[block], v);
    last[block] = v;
  }
  for (Node block = 0; block < n; ++block) {
    if (blocks.starts_block(block) && last[block] != block)
      rings.add(last[block], blocks.gate(block));
  }
  return rings;
}

Buffer<bool> among_large_blocks(const Blocks& blocks, Node small) {
  const auto n = static_cast<Node>(blocks.block.size());
  Buffer<Node> members(n);  // by block, without its gate
  Buffer<Node> sides(n);    // by block: its members on which a large block hangs
  Buffer<Node> within(n);   // by block: the large ones among it and all that hang on its members
  Buffer<Node> hanging(n);  // by node: the large blocks that hang on it
  for (Node i = n; i-- > 0;) {
    const Node v = blocks.preorder[i];
    const Node block = blocks.block[v];
    if (block == no_node) continue;
    ++members[block];
    sides[block] += hanging[v] > 0 ? 1U : 0U;
    within[block] += hanging[v];
    if (!blocks.starts_block(v)) continue;
    within[block] += members[block] >= small ? 1U : 0U;
    hanging[blocks.gate(block)] += within[block];
  }
  Buffer<bool> kept(n);
  Node in_component = 0;
  for (const Node v : blocks.preorder) {
    const Node block = blocks.block[v];
    if (block == no_node) {
      in_component = hanging[v];
    } else if (members[block] >= small ||
               sides[block] + (within[block] < in_component ? 1 : 0) >= 2) {
      kept[v] = kept[blocks.gate(block)] = true;
    }
  }
  return kept;
}

}  // namespace betwixt
