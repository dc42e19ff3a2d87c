// The shortest paths from a batch of sources, one to a lane, as a schedule for the vector passes.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "graph/graph.hpp"
#include "paths/query.hpp"

namespace betwixt {

/// A set of the batch's sources.
using Lanes = std::uint64_t;
/// The number of a node's row in the scratch arrays.
using Slot = std::uint32_t;

constexpr unsigned max_lanes = 64;
/// The doubles in one cache line. A batch has fewer lanes only if memory is short.
constexpr unsigned line_lanes = 8;
constexpr unsigned min_width = 2;
/// The lanes that a vector pass takes at once.
constexpr unsigned tile_lanes = 16;

/// The width of the rows for a batch of `sources`: one that the kernels are compiled for. A
/// single-source search has rows of width 1.
constexpr unsigned width_for(unsigned sources) {
  return sources <= min_width ? min_width : std::max(line_lanes, std::bit_ceil(sources));
}

/// Two path lengths tie when they agree to this fraction.
constexpr double tie_tolerance = 1e-10;

/// The greatest finite length that is within a radius under the tie rule.
inline double last_length_within(double radius) {
  return std::min(radius * (1 + tie_tolerance), std::numeric_limits<double>::max());
}

/// A distance that improves by less than this factor differs only by rounding: no new scan.
constexpr double worthwhile = 1 + 0x1p-48;
/// Path counts below this can be summed over targets and sources without overflowing a double.
constexpr double most_paths = 0x1p900;

template <class Visitor>
void each_lane(Lanes lanes, const Visitor& visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(static_cast<unsigned>(std::countr_zero(lanes)));
}

/// A node, for some of the lanes. Each lane visits a node at most once, and only after it has
/// visited all the node's predecessors.
struct Visit {
  Lanes lanes;
  Slot slot;
};

/// An arc that lies on shortest paths in some lanes.
struct DagArc {
  Slot tail;
  Slot head;
};

/// Level 0 visits the sources. In a breadth-first search, level d visits the nodes d hops away.
struct Level {
  std::size_t first_visit;
  std::size_t first_dag_arc;
  std::size_t reached;  ///< the nodes reached on earlier levels; valid only if levels are depths
};

/// DAG arcs with the same tail are usually consecutive.
struct DagArcList {
  Buffer<DagArc> dag_arcs;
  Buffer<Lanes> arc_lanes;
  Buffer<Arc> graph_arcs;  ///< only when edges are scored

  void resize_arcs(std::size_t count, bool with_arcs) {
    dag_arcs.resize(count);
    arc_lanes.resize(count);
    if (with_arcs) graph_arcs.resize(count);
  }
  /// Maps each graph arc a to numbers[a], the arc that gets its credit. Empty means no change.
  void credit(std::span<const Arc> numbers) {
    if (numbers.empty()) return;
    for (Arc& arc : graph_arcs) arc = numbers[arc];
  }
  /// The passes test the lanes of 64 DAG arcs at a time, and may read that far past the last.
  void pad() { arc_lanes.resize(dag_arcs.size() + 64); }
};

class DagArcFinder;

/// Where the order matters, a level's DAG arcs are in the order in which their tails are visited.
struct Dag : DagArcList {
  Buffer<Visit> visits;
  std::vector<Level> levels;  ///< with one more entry, for the end

  /// If set, the arcs are not stored, and the finder recomputes each level's on demand.
  DagArcFinder* finder = nullptr;

  Buffer<Node> reached;
  /// A compact DAG numbers its slots in the order of `reached`, so it needs rows only for the nodes
  /// that it reached. Otherwise a node's slot is its own number.
  bool compact = false;
  Buffer<Slot> slots;  ///< when compact: for each reached node, its slot plus one

  /// With weights: for each slot, a row of its distances from the sources.
  Buffer<double> distances;
  bool weighted = false;

  bool pruned = false;
  Buffer<Node> survivors;

  [[nodiscard]] std::size_t level_count() const { return levels.size() - 1; }
  [[nodiscard]] std::span<const Visit> level(std::size_t index) const {
    return {visits.data() + levels[index].first_visit,
            visits.data() + levels[index + 1].first_visit};
  }
  /// The begin and end of a level's DAG arcs. The levels may be stored in reverse order.
  [[nodiscard]] std::pair<std::size_t, std::size_t> arcs_of_level(std::size_t level) const {
    return std::minmax(levels[level].first_dag_arc, levels[level + 1].first_dag_arc);
  }
  [[nodiscard]] Node node(Slot slot) const { return compact ? reached[slot] : slot; }
  [[nodiscard]] Slot slot(Node v) const { return compact ? slots[v] - 1 : v; }

  /// For a compact DAG: the node's slot, allocated if the node was not reached before.
  Slot touch(Node v) {
    if (slots[v] == 0) {
      reached.push_back(v);
      slots[v] = static_cast<Slot>(reached.size());
    }
    return slots[v] - 1;
  }

  void clear() {
    if (compact) {
      for (const Node v : reached) slots[v] = 0;
    }
    visits.clear();
    levels.assign(1, {0, 0, 0});
    dag_arcs.clear();
    arc_lanes.clear();
    graph_arcs.clear();
    reached.clear();
    distances.clear();
    pruned = false;
  }
  void end_level() { levels.push_back({visits.size(), dag_arcs.size(), reached.size()}); }

  /// Completes a single-source DAG whose `dag_arcs` and `reached` are filled. Unless levels were
  /// set, all other nodes go on level 1. They get visits only if `with_visits`.
  void finish_single(bool with_visits);

  /// Keeps a DAG arc only in the lanes where it leads to a slot that is `needed` in that lane.
  /// Overwrites `needed`. Afterwards there are no visits, and only one level after the sources'.
  void prune(std::span<Lanes> needed);
  /// Marks the DAG as pruned, and lists the nodes that have any `needed` lane.
  void list_survivors(std::span<const Lanes> needed);
  /// Makes this compact DAG a pruned copy of `whole`. Only the nodes that remain and the `sources`
  /// get slots.
  void take_part_of(const Dag& whole, std::span<Lanes> needed, std::span<const Node> sources);
  /// The nodes whose rows the passes use: after prune(), fewer than were reached.
  [[nodiscard]] std::span<const Node> live() const {
    return pruned && !compact ? std::span<const Node>(survivors) : reached;
  }

  [[nodiscard]] std::uint64_t bytes() const {
    return visits.bytes() + dag_arcs.bytes() + arc_lanes.bytes() + graph_arcs.bytes() +
           reached.bytes() + distances.bytes();
  }
};

}  // namespace betwixt
