// The weight of a set of nodes. Weights may span many orders of magnitude, so masses are only
// added, never subtracted: a difference would lose the light nodes, and could miss an exact 0.
#pragma once

#include "graph/graph.hpp"

namespace betwixt {

/// The total weight as sources (Σ x) and as targets (Σ y).
struct Mass {
  double sources = 0;
  double targets = 0;

  Mass operator+(Mass other) const { return {sources + other.sources, targets + other.targets}; }
};

/// The weight of the ordered pairs with one end in each set.
inline double pairs_between(Mass a, Mass b) {
  return a.sources * b.targets + b.sources * a.targets;
}

/// A set's mass, and the weight of the ordered pairs within it.
struct NodeGroup {
  Mass mass;
  double pairs = 0;

  NodeGroup operator+(NodeGroup other) const {
    return {mass + other.mass, pairs + other.pairs + pairs_between(mass, other.mass)};
  }
};

/// For each of `count` items, the sum of value_of(i) over the other items i of its group. Groups
/// are numbered below `groups`.
template <class GroupOf, class ValueOf>
auto sums_of_others(Node count, Node groups, const GroupOf& group_of, const ValueOf& value_of) {
  using Value = decltype(value_of(Node{}));
  Buffer<Value> others(count);
  for (const bool forward : {true, false}) {
    Buffer<Value> passed(groups);
    for (Node step = 0; step < count; ++step) {
      const Node i = forward ? step : count - 1 - step;
      Value& so_far = passed[group_of(i)];
      others[i] = others[i] + so_far;
      so_far = so_far + value_of(i);
    }
  }
  return others;
}

/// As above, with all items in one group.
template <class ValueOf>
auto sums_of_others(Node count, const ValueOf& value_of) {
  return sums_of_others(
      count, 1, [](Node) { return Node{0}; }, value_of);
}

}  // namespace betwixt
