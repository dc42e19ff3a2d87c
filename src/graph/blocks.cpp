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

}  // namespace betwixt
