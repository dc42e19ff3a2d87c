// What is left of a graph as its nodes or edges are removed, and where that has changed the scores.
#pragma once

#include <optional>
#include <set>
#include <unordered_map>
#include <vector>

#include "graph/build.hpp"
#include "graph/components.hpp"

namespace betwixt {

/// The number of a node or of an edge, as in a result.
using Item = std::uint64_t;

enum class Removing : std::uint8_t { nodes, edges };

/// The user's graph by its edges, in the order of a result.
struct EdgeTable {
  Node nodes = 0;
  bool directed = false;
  bool weighted = false;
  Array<Edge> ends;
  Array<double> lengths;  ///< empty unless weighted

  [[nodiscard]] Item count(Removing kind) const {
    return kind == Removing::nodes ? nodes : ends.size();
  }
  /// Without direction and without lengths.
  [[nodiscard]] Graph skeleton() const;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("nodes", nodes);
    visit("directed", directed);
    visit("weighted", weighted);
    visit("ends", ends);
    visit("lengths", lengths);
  }
};

/// A subgraph. Both lists ascend, so its own numbering keeps the order of the user's.
struct Region {
  std::vector<Item> nodes;
  std::vector<Item> edges;
  /// For a block: the nodes of its component whose paths enter it at each of its own. Empty for
  /// whole components.
  std::vector<double> masses;

  [[nodiscard]] const std::vector<Item>& items(Removing kind) const {
    return kind == Removing::nodes ? nodes : edges;
  }
};

/// Components are weak ones. The work of a removal follows the size of its component.
class ResidualGraph {
 public:
  /// The items whose `steps` are not 0 are gone already. The table must outlive this object.
  ResidualGraph(const EdgeTable& table, Removing kind, std::span<const double> steps);

  void remove(std::span<const Item> items);

  /// Where the scores are not known: at first everywhere, and then where the last removal has
  /// changed them.
  [[nodiscard]] std::vector<Region> take_changes() { return std::exchange(changes_, {}); }
  [[nodiscard]] Graph graph_of(const Region& region);

  [[nodiscard]] Node component_count() const { return static_cast<Node>(by_size_.size()); }
  [[nodiscard]] Node largest() const { return by_size_.empty() ? 0 : by_size_.rbegin()->first; }
  /// All the components of that size.
  [[nodiscard]] std::vector<const Region*> largest_components() const;

 private:
  /// Sets `place_` for its nodes.
  void number(const Region& region);
  [[nodiscard]] Edge placed(Item edge) const {
    return {place_[table_.ends[edge].tail], place_[table_.ends[edge].head]};
  }
  void drop_removed(Region& region) const;
  /// Files the components of a region that has lost some items, and notes them as changed. Returns
  /// how many there are.
  std::size_t split(const Region& region);
  /// Of a component that has yet to lose these edges: the block that has them all, if that is much
  /// smaller.
  std::optional<Region> block_with(const Region& component, std::span<const Item> edges);

  const EdgeTable& table_;
  Removing kind_;
  std::vector<bool> removed_;
  /// A component is filed under its first node.
  std::unordered_map<Node, Region> components_;
  Buffer<Node> component_of_;
  std::set<std::pair<Node, Node>> by_size_;  ///< each one's size, and its first node
  std::vector<Region> changes_;
  Buffer<Node> place_;  ///< scratch: a node's number within the region in hand
};

}  // namespace betwixt
