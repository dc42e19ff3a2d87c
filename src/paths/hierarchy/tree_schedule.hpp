// Lets threads work on separate subtrees of an elimination tree at once. What is done, and in which
// order it is done to any one node, does not depend on the number of threads.
#pragma once

#include <vector>

#include "graph/graph.hpp"
#include "support/parallel.hpp"

namespace betwixt {

/// Cuts the nodes into tasks. A task is a range: either some small subtrees, or a path above those.
/// It is in a later stage than all that have its descendants.
class TreeSchedule {
 public:
  /// The nodes must be in a post-order.
  explicit TreeSchedule(std::span<const Node> parents);

  /// Calls visit(v) for each node after its descendants, which no other thread has meanwhile.
  template <class Visitor>
  void upward(const Visitor& visit) const {
    for (const std::vector<Node>& stage : stages_) {
      parallel_for(stage.size(), 1, [&](std::size_t i) {
        for (Node v = starts_[stage[i]]; v < starts_[stage[i] + 1]; ++v) visit(v);
      });
    }
  }

  /// Calls visit(v) for each node after its ancestors.
  template <class Visitor>
  void downward(const Visitor& visit) const {
    for (std::size_t stage = stages_.size(); stage-- > 0;) {
      parallel_for(stages_[stage].size(), 1, [&](std::size_t i) {
        const Node task = stages_[stage][i];
        for (Node v = starts_[task + 1]; v-- > starts_[task];) visit(v);
      });
    }
  }

  /// Node v has the updates from offsets[v] up to offsets[v + 1]. Update i reads v and writes to
  /// its ancestor target_of(i), and a node's targets ascend. Calls apply(i, end of v's updates) for
  /// each, after all updates that write to v.
  template <class TargetOf, class Apply>
  void update_ancestors(std::span<const Arc> offsets, const TargetOf& target_of,
                        const Apply& apply) const {
    struct Updates {
      Arc first;
      Arc end;
    };
    // By task: those that wait for it, and then those that it passes on.
    std::vector<std::vector<Updates>> waiting(starts_.size());
    for (const std::vector<Node>& stage : stages_) {
      parallel_for(stage.size(), 1, [&](std::size_t i) {
        const Node limit = starts_[stage[i] + 1];
        std::vector<Updates> left;
        const auto apply_within = [&](Arc first, Arc end) {
          allow_interruption(1 + end - first);
          for (; first < end && target_of(first) < limit; ++first) apply(first, end);
          if (first < end) left.push_back({first, end});
        };
        for (const Updates updates : waiting[stage[i]]) apply_within(updates.first, updates.end);
        for (Node v = starts_[stage[i]]; v < limit; ++v) apply_within(offsets[v], offsets[v + 1]);
        waiting[stage[i]] = std::move(left);
      });
      for (const Node task : stage) {
        for (const Updates updates : std::exchange(waiting[task], {}))
          waiting[task_of(target_of(updates.first))].push_back(updates);
      }
    }
  }

 private:
  [[nodiscard]] Node task_of(Node v) const {
    return static_cast<Node>(std::ranges::upper_bound(starts_, v) - starts_.begin()) - 1;
  }

  std::vector<Node> starts_ = {0};         ///< of the tasks, and the end of the last
  std::vector<std::vector<Node>> stages_;  ///< the tasks of each
};

}  // namespace betwixt
