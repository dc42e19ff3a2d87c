// The shortest paths from a batch of sources, one to a lane, as a schedule for the vector passes.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "graph/graph.hpp"
#include "paths/needs.hpp"

namespace betwixt {

/// A set of the batch's sources.
using Lanes = std::uint64_t;
/// The number of a node's row in the scratch arrays.
using Slot = std::uint32_t;

constexpr unsigned max_lanes = 64;
/// The lanes of one cache line. Batches are narrower only where memory leaves no choice.
constexpr unsigned line_lanes = 8;
constexpr unsigned min_width = 2;
/// The lanes that a vector pass takes at once.
constexpr unsigned slab_lanes = 16;

/// The width of the rows for a batch of `sources`: one that the kernels are compiled for. A
/// single-source search has rows of width 1.
constexpr unsigned width_for(unsigned sources) {
  return sources <= min_width ? min_width : std::max(line_lanes, std::bit_ceil(sources));
}

/// Two path lengths tie when they agree to this fraction.
constexpr double tie_tolerance = 1e-10;

/// A distance that falls by a smaller factor has only been rounded, and is not worth another scan.
constexpr double worthwhile = 1 + 0x1p-48;
/// Counts of paths below this leave a double room for the sums over targets and sources.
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
struct Link {
  Slot tail;
  Slot head;
};

/// Level 0 visits the sources. In a breadth-first search, level d visits the nodes d hops away.
struct Level {
  std::size_t first_visit;
  std::size_t first_link;
  std::size_t reached;  ///< nodes that the earlier levels reached, where levels are depths
};

/// Links of one tail follow each other, as a rule.
struct LinkList {
  Buffer<Link> links;
  Buffer<Lanes> link_lanes;
  Buffer<Arc> link_arcs;  ///< only when edges are scored

  void resize_links(std::size_t count, bool with_arcs) {
    links.resize(count);
    link_lanes.resize(count);
    if (with_arcs) link_arcs.resize(count);
  }
  /// Replaces each link's arc by the one that it credits, unless there are no such `numbers`.
  void credit(std::span<const Arc> numbers) {
    if (numbers.empty()) return;
    for (Arc& arc : link_arcs) arc = numbers[arc];
  }
  /// The passes test the lanes of 64 links at a time, and may read that far past the last.
  void pad() { link_lanes.resize(links.size() + 64); }
};

class LinkFinder;

/// A level's links are in the order of the visits of their tails, where that matters.
struct Dag : LinkList {
  Buffer<Visit> visits;
  std::vector<Level> levels;  ///< with one more entry, for the end

  /// If set, the DAG holds no links, and this finds those of a level when they are needed.
  LinkFinder* finder = nullptr;

  Buffer<Node> reached;
  /// A compact DAG numbers its slots in the order of `reached`, so that rows follow the size of the
  /// ball. Otherwise a node's slot is the node itself.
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
  /// The first of a level's links, and their end. The list may have the last level first.
  [[nodiscard]] std::pair<std::size_t, std::size_t> links_of(std::size_t level) const {
    return std::minmax(levels[level].first_link, levels[level + 1].first_link);
  }
  [[nodiscard]] Node node(Slot slot) const { return compact ? reached[slot] : slot; }
  [[nodiscard]] Slot slot(Node v) const { return compact ? slots[v] - 1 : v; }

  /// When compact: the node's slot, which is a new one if it was not reached before.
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
    links.clear();
    link_lanes.clear();
    link_arcs.clear();
    reached.clear();
    distances.clear();
    pruned = false;
  }
  void end_level() { levels.push_back({visits.size(), links.size(), reached.size()}); }

  /// For a single source, once `links` and `reached` are filled: puts all links in its lane, and
  /// all other nodes on the level after its own. They get visits only `with_visits`.
  void finish_single(bool with_visits);

  /// Keeps only the links that lead on to a slot in a lane that `needed` has for it; `needed` is
  /// used up. Leaves no visits, and one level after that of the sources.
  void prune(std::span<Lanes> needed);
  /// Notes that only the slots with any `needed` lanes are left.
  void list_survivors(std::span<const Lanes> needed);
  /// Becomes what prune() would leave of the `whole`, with slots of its own for those nodes and the
  /// `sources`. It must be compact.
  void take_part_of(const Dag& whole, std::span<Lanes> needed, std::span<const Node> sources);
  /// The nodes whose rows the passes use: after prune(), fewer than were reached.
  [[nodiscard]] std::span<const Node> live() const {
    return pruned && !compact ? std::span<const Node>(survivors) : reached;
  }

  [[nodiscard]] std::uint64_t bytes() const {
    return visits.bytes() + links.bytes() + link_lanes.bytes() + link_arcs.bytes() +
           reached.bytes() + distances.bytes();
  }
};

}  // namespace betwixt
