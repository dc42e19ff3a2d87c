#include "paths/prepare/block_split.hpp"

#include "graph/blocks.hpp"
#include "graph/build.hpp"

#include <numeric>
#include "paths/prepare/mass.hpp"

namespace betwixt {
namespace {

class BlockSplit {
 public:
  BlockSplit(const PreparedGraph& graph, bool endpoints)
      : blocks_(find_blocks(graph.graph)),
        known_(graph.graph.nodes()),
        crossings_(graph.graph.nodes()),
        member_(graph.graph.nodes(), no_node),
        gate_(graph.graph.nodes(), no_node) {
    weigh(graph, endpoints);
    blocks_.preorder = Buffer<Node>();
  }

  /// Moves the nodes and the way back into `reduction`, all but its graph.
  void apply(Reduction& reduction) && {
    for (Node v = 0; v < member_.size(); ++v) {
      const Node block = blocks_.block[v];
      reduction.berths[v] = block == no_node
                                ? Berth{no_node, block}
                                : Berth{member_[v], block, blocks_.gate(block), gate_[block]};
    }
    reduction.list_edges();
    for (Arc edge = 0; edge < reduction.known_edges.size(); ++edge) {
      Node& tail = reduction.edge_tails[edge];
      Node& head = reduction.edge_heads[edge];
      const Node block = blocks_.block_of_edge(tail, head);
      if (is_bridge(block)) {
        const auto [inward, outward] = crossings_[block];
        reduction.known_edges[edge] = !reduction.edges_are_arcs ? inward + outward
                                      : head == block           ? inward
                                                                : outward;
      }
      tail = copy_in(block, tail);
      head = copy_in(block, head);
    }
    reduction.images.resize(origin_.size());
    std::iota(reduction.images.begin(), reduction.images.end(), Node{0});
    reduction.origins = std::move(origin_);
    reduction.known_nodes = std::move(known_);
    reduction.current = {.source_weights = std::move(sources_),
                         .target_weights = std::move(targets_)};
  }

 private:
  /// The ordered pairs that cross a bridge, into the subtree beyond it and out of it.
  struct Crossings {
    double inward;
    double outward;
  };

  [[nodiscard]] bool is_bridge(Node block) const { return gate_[block] == no_node; }
  [[nodiscard]] Node copy_in(Node block, Node v) const {
    return is_bridge(block) ? no_node : v == blocks_.gate(block) ? gate_[block] : member_[v];
  }

  void weigh(const PreparedGraph& graph, bool endpoints) {
    const Node n = graph.graph.nodes();
    const auto own = [&](Node v) { return graph.mass(v); };
    Buffer<Mass> subtree(n);
    Buffer<Mass> hanging(n);  // in the blocks whose gate the node is, and beyond them
    // At first the subtrees of a node's later siblings. Once it has had its turn in the preorder,
    // all that is not in the subtrees of its children that are still to have theirs.
    Buffer<Mass> beside(n);
    Buffer<Node> members(n);
    for (Node i = n; i-- > 0;) {
      const Node v = blocks_.preorder[i];
      const Node parent = blocks_.parent[v];
      subtree[v] = subtree[v] + own(v);
      if (parent == no_node) continue;
      beside[v] = subtree[parent];
      subtree[parent] = subtree[parent] + subtree[v];
      ++members[blocks_.block[v]];
      if (!blocks_.starts_block(v)) continue;
      known_[parent] += pairs_between(hanging[parent], subtree[v]);
      hanging[parent] = hanging[parent] + subtree[v];
    }
    for (const Node v : blocks_.preorder) {
      const Node parent = blocks_.parent[v];
      const Mass outside = parent == no_node ? Mass() : beside[parent] + beside[v];
      beside[v] = outside + own(v);
      known_[v] += pairs_between(endpoints ? hanging[v] + own(v) : hanging[v], outside);
      if (parent == no_node) continue;
      beside[parent] = beside[parent] + subtree[v];
      if (endpoints) known_[parent] += pairs_between(own(parent), subtree[v]);
      if (!blocks_.starts_block(v)) known_[parent] += pairs_between(hanging[parent], subtree[v]);
      if (members[blocks_.block[v]] == 1) {
        crossings_[v] = {outside.sources * subtree[v].targets,
                         subtree[v].sources * outside.targets};
        continue;
      }
      if (blocks_.starts_block(v)) gate_[v] = add_node(blocks_.gate(v), outside);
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
  Buffer<Crossings> crossings_;  ///< by block
  Buffer<Node> member_;          ///< each node's copy in its own block
  Buffer<Node> gate_;            ///< by block: the copy of its gate, or no_node for a bridge
  Buffer<Node> origin_;          ///< of each copy
  Buffer<double> sources_;
  Buffer<double> targets_;
};

}  // namespace

void split_into_blocks(Reduction& reduction, bool endpoints) {
  assert(!reduction.current.graph.directed && reduction.known_nodes.empty());
  BlockSplit(reduction.current, endpoints).apply(reduction);
  reduction.rebuild(static_cast<Node>(reduction.images.size()));
}

}  // namespace betwixt
