// The nodes that a refinement may move, the best first.
#pragma once

#include <vector>

#include "graph/graph.hpp"

namespace betwixt {

/// Of equal gains the latest comes first, so that a run of moves stays in one place. A node whose
/// gain changes is simply added again.
class GainQueue {
 public:
  void clear() { entries_.clear(); }
  void add(Node v, std::int32_t gain) {
    entries_.push_back({gain * (std::int64_t{1} << 32U) + ++added_, v});
    std::push_heap(entries_.begin(), entries_.end());
  }

  /// The best node for which is_current(node, gain) holds, or no_node. It stays in the queue.
  template <class Test>
  Node best(const Test& is_current) {
    for (; !entries_.empty(); entries_.pop_back()) {
      const Entry top = entries_.front();
      if (is_current(top.node, static_cast<std::int32_t>(top.key >> 32U))) return top.node;
      std::pop_heap(entries_.begin(), entries_.end());
    }
    return no_node;
  }

 private:
  struct Entry {
    std::int64_t key;  ///< no two are equal, so every standard library gives the same order
    Node node;
    bool operator<(const Entry& other) const { return key < other.key; }
  };

  std::vector<Entry> entries_;
  std::uint32_t added_ = 0;
};

}  // namespace betwixt
