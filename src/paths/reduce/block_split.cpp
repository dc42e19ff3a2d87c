#include "paths/reduce/block_split.hpp"

#include "paths/reduce/mass.hpp"
#include "support/parallel.hpp"

namespace betwixt {
namespace {

/// It names the nodes by their places in the preorder, until apply() turns them back.
class BlockSplit {
 public:
  BlockSplit(const PreparedGraph& graph, Blocks (*find)(const Graph&), bool endpoints) {
    const Node n = graph.graph.nodes();
    // A depth-first search leaves the other threads time to clear these pages.
    side_by_side([&] { blocks_ = named_by_place(find(graph.graph)); },
                 [&] {
                   known_ = filled<double>(n);
                   crossings_ = filled<Crossings>(n);
                   member_ = filled(n, no_node);
                   cut_vertex_ = filled(n, no_node);
                 });
    weigh(graph, endpoints);
  }

  /// Moves the new nodes and their score map into `reducer`. The caller rebuilds its graph.
  void apply(Reducer& reducer) && {
    const Buffer<Node>& names = blocks_.preorder;
    const Buffer<Node> places = places_in(names, static_cast<Node>(names.size()));
    parallel_for(names.size(), light_grain, [&](std::size_t v) {
      const Node block = blocks_.block[v];
      reducer.block_mappings[names[v]] =
          block == no_node ? BlockMapping{no_node, block}
                           : BlockMapping{member_[v], block, names[blocks_.cut_vertex(block)],
                                          cut_vertex_[block]};
    });
    reducer.list_edges();
    parallel_for(reducer.known_edges.size(), light_grain, [&](Arc edge) {
      Node& tail = reducer.edge_tails[edge];
      Node& head = reducer.edge_heads[edge];
      tail = places[tail];
      head = places[head];
      const Node block = blocks_.block_of_edge(tail, head);
      if (is_bridge(block)) {
        const auto [inward, outward] = crossings_[block];
        reducer.known_edges[edge] = !reducer.edges_are_arcs ? inward + outward
                                    : head == block         ? inward
                                                            : outward;
      }
      tail = copy_in(block, tail);
      head = copy_in(block, head);
    });
    reducer.images = tabulate(static_cast<Node>(origin_.size()), [](Node v) { return v; });
    reducer.origins = std::move(origin_);
    reducer.known_nodes = tabulate(places.size(), [&](std::size_t v) { return known_[places[v]]; });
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
    const auto own = [&](Node v) { return graph.mass(blocks_.preorder[v]); };
    Buffer<Mass> subtree = filled<Mass>(n);
    // By node: the mass of its child blocks and of all behind them.
    Buffer<Mass> hanging = filled<Mass>(n);
    // First the mass of the subtrees of a node's later siblings. Once the preorder loop has passed
    // the node: the mass of its component, less the subtrees of its children still to come.
    Buffer<Mass> beside = filled<Mass>(n);
    Buffer<Node> members(n);
    std::size_t copies = 0;
    for (Node v = n; v-- > 0;) {
      const Node parent = blocks_.parent[v];
      allow_interruption(8);
      subtree[v] = subtree[v] + own(v);
      if (parent == no_node) continue;
      beside[v] = subtree[parent];
      subtree[parent] = subtree[parent] + subtree[v];
      ++members[blocks_.block[v]];
      if (!blocks_.starts_block(v)) continue;
      copies += members[v] > 1 ? members[v] + 1 : 0;
      known_[parent] += pairs_between(hanging[parent], subtree[v]);
      hanging[parent] = hanging[parent] + subtree[v];
    }
    origin_ = filled<Node>(copies);
    sources_ = filled<double>(copies);
    targets_ = filled<double>(copies);
    for (Node v = 0; v < n; ++v) {
      const Node parent = blocks_.parent[v];
      allow_interruption(8);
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
    origin_[added_] = blocks_.preorder[original];
    sources_[added_] = mass.sources;
    targets_[added_] = mass.targets;
    return added_++;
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
  Node added_ = 0;
};

}  // namespace

void split_into_blocks(Reducer& reducer, bool endpoints, Blocks (*find)(const Graph&)) {
  assert(!reducer.current.graph.directed && reducer.known_nodes.empty());
  BlockSplit(reducer.current, find, endpoints).apply(reducer);
  reducer.rebuild(static_cast<Node>(reducer.images.size()));
}

}  // namespace betwixt
