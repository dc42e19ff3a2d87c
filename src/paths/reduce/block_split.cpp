#include "paths/reduce/block_split.hpp"

#include "graph/blocks.hpp"
#include "graph/build.hpp"

#include <numeric>
#include "paths/reduce/mass.hpp"

namespace betwixt {
namespace {

class BlockSplit {
 public:
  BlockSplit(const PreparedGraph& graph, bool endpoints)
      : blocks_(find_blocks(graph.graph)),
        known_(graph.graph.nodes()),
        crossings_(graph.graph.nodes()),
        member_(graph.graph.nodes(), no_node),
        cut_vertex_(graph.graph.nodes(), no_node) {
    weigh(graph, endpoints);
    blocks_.preorder = Buffer<Node>();
  }

  /// Moves the new nodes and their score map into `reducer`. The caller rebuilds its graph.
  void apply(Reducer& reducer) && {
    for (Node v = 0; v < member_.size(); ++v) {
      const Node block = blocks_.block[v];
      reducer.block_mappings[v] =
          block == no_node
              ? BlockMapping{no_node, block}
              : BlockMapping{member_[v], block, blocks_.cut_vertex(block), cut_vertex_[block]};
    }
    reducer.list_edges();
    for (Arc edge = 0; edge < reducer.known_edges.size(); ++edge) {
      Node& tail = reducer.edge_tails[edge];
      Node& head = reducer.edge_heads[edge];
      const Node block = blocks_.block_of_edge(tail, head);
      if (is_bridge(block)) {
        const auto [inward, outward] = crossings_[block];
        reducer.known_edges[edge] = !reducer.edges_are_arcs ? inward + outward
                                    : head == block         ? inward
                                                            : outward;
      }
      tail = copy_in(block, tail);
      head = copy_in(block, head);
    }
    reducer.images.resize(origin_.size());
    std::iota(reducer.images.begin(), reducer.images.end(), Node{0});
    reducer.origins = std::move(origin_);
    reducer.known_nodes = std::move(known_);
    reducer.current = {.source_weights = std::move(sources_),
                       .target_weights = std::move(targets_)};
  }

 private:
  /// The ordered pairs that cross a bridge, into the subtree beyond it and out of it.
  struct Crossings {
    double inward;
    double outward;
  };

  [[nodiscard]] bool is_bridge(Node block) const { return cut_vertex_[block] == no_node; }
  [[nodiscard]] Node copy_in(Node block, Node v) const {
    return is_bridge(block)                 ? no_node
           : v == blocks_.cut_vertex(block) ? cut_vertex_[block]
                                            : member_[v];
  }

  void weigh(const PreparedGraph& graph, bool endpoints) {
    const Node n = graph.graph.nodes();
    const auto own = [&](Node v) { return graph.mass(v); };
    Buffer<Mass> subtree(n);
    Buffer<Mass> hanging(n);  // by node: the mass of its child blocks and of all behind them
    // First the mass of the subtrees of a node's later siblings. Once the preorder loop has passed
    // the node: the mass of its component, less the subtrees of its children still to come.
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
      if (blocks_.starts_block(v)) cut_vertex_[v] = add_node(blocks_.cut_vertex(v), outside);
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
  Buffer<Node>
      cut_vertex_;       ///< by block: the copy of its parent cut vertex, or no_node for a bridge
  Buffer<Node> origin_;  ///< by copy: the user's node
  Buffer<double> sources_;
  Buffer<double> targets_;
};

}  // namespace

void split_into_blocks(Reducer& reducer, bool endpoints) {
  assert(!reducer.current.graph.directed && reducer.known_nodes.empty());
  BlockSplit(reducer.current, endpoints).apply(reducer);
  reducer.rebuild(static_cast<Node>(reducer.images.size()));
}

}  // namespace betwixt
