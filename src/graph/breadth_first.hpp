// A breadth-first search that shares its wide levels between threads. It finds the nodes in the
// order in which a queue would, and gives each the same parent.
#pragma once

#include <functional>

#include "graph/undirected_view.hpp"

namespace betwixt {

class BreadthFirst {
 public:
  explicit BreadthFirst(UndirectedView graph);

  /// Called with the places in `order` of each level, before the search goes on from it. It goes on
  /// only if this returns true.
  using OnLevel = std::function<bool(Node first, Node end)>;
  /// Adds to `order` all that `start` reaches through nodes that were not seen before.
  void run(Node start, const OnLevel& on_level = {});
  /// Forgets the nodes in `order`.
  void clear();
  /// No search will enter this node.
  void leave_out(Node v) { seen_[v / 64] |= bit_of(v); }

  [[nodiscard]] bool has_seen(Node v) const { return (seen_[v / 64] & bit_of(v)) != 0; }
  /// The place in `order` of a node's parent. A start is its own parent.
  [[nodiscard]] Node parent_place(Node v) const { return parent_places_[v]; }

  Buffer<Node> order;

 private:
  static std::uint64_t bit_of(Node v) { return std::uint64_t{1} << (v % 64); }
  void expand(Node first, Node end);
  void expand_in_parallel(Node first, Node end);

  UndirectedView graph_;
  Buffer<std::uint64_t> seen_;  ///< a bit for each node, since that stays in the cache
  Buffer<Node> parent_places_;
  std::size_t grain_;
};

}  // namespace betwixt
