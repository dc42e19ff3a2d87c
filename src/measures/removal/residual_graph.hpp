// The graph that remains as nodes or edges are removed, and the regions whose scores have changed.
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

/// The user's graph as a list of edges, in the order of a result.
struct EdgeTable {
  Node nodes = 0;
  bool directed = false;
  bool weighted = false;
  Array<Edge> ends;
  Array<double> lengths;  ///< empty unless weighted
  Array<Node> zones{};

  [[nodiscard]] Item count(Removing kind) const {
    return kind == Removing::nodes ? nodes : ends.size();
  }
  /// The graph without directions and lengths.
  [[nodiscard]] Graph skeleton() const;

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("nodes", nodes);
    visit("directed", directed);
    visit("weighted", weighted);
    visit("ends", ends);
    visit("lengths", lengths);
    visit("zones", zones);
  }
};

/// A subgraph. Both lists are sorted, so its local numbering keeps the user's order.
struct Region {
  std::vector<Item> nodes;
  std::vector<Item> edges;
  /// Only for a block: for each of its nodes, how many nodes of the component enter the block
  /// there.
  std::vector<double> masses;

  [[nodiscard]] const std::vector<Item>& items(Removing kind) const {
    return kind == Removing::nodes ? nodes : edges;
  }
};

/// Tracks the weak components. A removal takes time in proportion to the size of its component.
class ResidualGraph {
 public:
  /// Items with a nonzero step are already removed. The table must outlive this object.
  ResidualGraph(const EdgeTable& table, Removing kind, std::span<const double> steps);

  void remove(std::span<const Item> items);

  /// The regions to rescore: at first all components, later those changed by the last removal.
  [[nodiscard]] std::vector<Region> take_changes() { return std::exchange(changes_, {}); }
  [[nodiscard]] Graph graph_of(const Region& region);

  [[nodiscard]] Node component_count() const { return static_cast<Node>(by_size_.size()); }
  [[nodiscard]] Node largest() const { return by_size_.empty() ? 0 : by_size_.rbegin()->first; }
  [[nodiscard]] std::vector<const Region*> largest_components() const;

 private:
  /// Sets `place_` for the region's nodes.
  void number(const Region& region);
  [[nodiscard]] Edge placed(Item edge) const {
    return {place_[table_.ends[edge].tail], place_[table_.ends[edge].head]};
  }
  void drop_removed(Region& region) const;
  /// Stores the components of a region that lost items, and marks them changed. Returns their
  /// count.
  std::size_t split(const Region& region);
  /// The block of `component` that holds all `edges`, before their removal. Returns nullopt if
  /// there is no such block, or if it is not much smaller than the component.
  std::optional<Region> block_with(const Region& component, std::span<const Item> edges);

  const EdgeTable& table_;
  Removing kind_;
  std::vector<bool> removed_;
  /// Keyed by each component's first node.
  std::unordered_map<Node, Region> components_;
  Buffer<Node> component_of_;
  std::set<std::pair<Node, Node>> by_size_;  ///< (size, first node) of each component
  std::vector<Region> changes_;
  Buffer<Node> place_;  ///< scratch: a node's number within the current region
};

}  // namespace betwixt
