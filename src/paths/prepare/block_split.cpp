// Every path between two biconnected blocks passes the cut vertices between them. So each block is
// solved alone, with each node standing for all that hangs on it outside the block. What a cut
// vertex earns from pairs that it separates, and all that a bridge earns, has a closed form; trees
// are all bridges, and vanish. Puzis et al., "Heuristics for speeding up betweenness" (2012).
#include "graph/blocks.hpp"
#include "paths/prepare/reduction.hpp"

namespace betwixt {
namespace {

/// The sources and the targets in a set of nodes. These are whole numbers, so differences are
/// exact.
struct Mass {
  double sources = 0;
  double targets = 0;

  Mass operator+(Mass other) const { return {sources + other.sources, targets + other.targets}; }
  Mass operator-(Mass other) const { return {sources - other.sources, targets - other.targets}; }
};

/// The ordered pairs with one end in each set.
double pairs_between(Mass a, Mass b) {
  return a.sources * b.targets + b.sources * a.targets;
}

class BlockSplit final : public Stage {
 public:
  BlockSplit(WeightedNodes& graph, Reductions wanted)
      : blocks_(find_blocks(graph.graph)),
        known_(graph.graph.nodes()),
        bridge_scores_(graph.graph.nodes()),
        member_(graph.graph.nodes(), no_node),
        gate_(graph.graph.nodes(), no_node) {
    weigh(graph, wanted.endpoints);
    EdgeList list{static_cast<Node>(origin_.size()), false, graph.graph.weighted, {}, {}};
    graph.graph.each_edge([&](Node tail, Node head, Arc a) {
      const Edge edge = image({tail, head}).edge;
      if (edge.tail != no_node) list.add(edge.tail, edge.head, graph.graph.length(a));
    });
    blocks_.preorder = Buffer<Node>();
    if (!wanted.edges) {
      blocks_ = Blocks();
      bridge_scores_ = Buffer<double>();
      member_ = Buffer<Node>();
      gate_ = Buffer<Node>();
    }
    graph = {build_graph(std::move(list)), std::move(sources_), std::move(targets_), {}};
  }

  [[nodiscard]] Buffer<double> node_scores(std::span<const double> smaller) const override {
    Buffer<double> scores{std::span<const double>(known_)};
    for (Node v = 0; v < origin_.size(); ++v) scores[origin_[v]] += smaller[v];
    return scores;
  }

  [[nodiscard]] Image image(Edge edge) const override {
    const Node block = blocks_.block_of_edge(edge.tail, edge.head);
    if (gate_[block] == no_node) return {.known = bridge_scores_[block]};
    const auto copy = [&](Node v) { return v == blocks_.gate(block) ? gate_[block] : member_[v]; };
    return {{copy(edge.tail), copy(edge.head)}};
  }

 private:
  void weigh(const WeightedNodes& graph, bool endpoints) {
    const Node n = graph.graph.nodes();
    const auto own = [&](Node v) { return Mass{graph.as_source(v), graph.as_target(v)}; };
    Buffer<Mass> subtree(n);
    Buffer<Mass> hanging(n);  // in the blocks whose gate the node is, and beyond them
    Buffer<Node> members(n);
    for (Node i = n; i-- > 0;) {
      const Node v = blocks_.preorder[i];
      const Node parent = blocks_.parent[v];
      subtree[v] = subtree[v] + own(v);
      if (parent == no_node) continue;
      subtree[parent] = subtree[parent] + subtree[v];
      ++members[blocks_.block[v]];
      if (!blocks_.starts_block(v)) continue;
      known_[parent] += pairs_between(hanging[parent], subtree[v]);
      hanging[parent] = hanging[parent] + subtree[v];
    }
    Mass component;
    for (const Node v : blocks_.preorder) {
      if (blocks_.parent[v] == no_node) component = subtree[v];
      known_[v] += pairs_between(hanging[v], component - hanging[v] - own(v));
      if (endpoints) known_[v] += pairs_between(own(v), component - own(v));
      if (blocks_.parent[v] == no_node) continue;
      if (members[blocks_.block[v]] == 1) {
        bridge_scores_[v] = pairs_between(subtree[v], component - subtree[v]);
        continue;
      }
      if (blocks_.starts_block(v)) gate_[v] = add_node(blocks_.gate(v), component - subtree[v]);
      member_[v] = add_node(v, hanging[v] + own(v));
    }
  }

  Node add_node(Node original, Mass mass) {
    origin_.push_back(original);
    sources_.push_back(mass.sources);
    targets_.push_back(mass.targets);
    return static_cast<Node>(origin_.size() - 1);
  }

  Blocks blocks_;
  Buffer<double> known_;
  Buffer<double> bridge_scores_;  ///< by block
  Buffer<Node> member_;           ///< each node's copy in its own block
  Buffer<Node> gate_;             ///< by block: the copy of its gate, or no_node for a bridge
  Buffer<Node> origin_;           ///< of each copy
  Buffer<double> sources_;
  Buffer<double> targets_;
};

}  // namespace

std::unique_ptr<Stage> split_into_blocks(WeightedNodes& graph, Reductions wanted) {
  return std::make_unique<BlockSplit>(graph, wanted);
}

}  // namespace betwixt
