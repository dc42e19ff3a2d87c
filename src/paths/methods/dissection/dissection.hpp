// Betweenness and stress on a hierarchy, for thousands of sources at once. A source's ways rise to
// its ancestors, and then descend to all nodes in a fixed order, with no queue:
//
//     way(v) = rise(v) ⊕ Σ way(u) ⊗ (u→v)        over the shortcuts down to v
//
// The sums of accumulate/passes.hpp then flow back over the same shortcuts, and what each shortcut
// has earned goes to its nodes and arcs. On the way down, sources that a cell cannot tell apart are
// merged, which is why the work can fall far below n².
#pragma once

#include <memory>

#include "paths/brandes/passes.hpp"
#include "paths/methods/dissection/cell_tree.hpp"
#include "paths/reduce/prepared_graph.hpp"

namespace betwixt {

/// What all workers read.
struct DissectionTables {
  /// For a graph that is numbered by nested dissection, in no more than about `bytes`.
  Obstacle build(const Graph& graph, std::uint64_t bytes);

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("parents", parents);
    visit("leaps", shortcuts);
    visit("districts", cells);
    visit("height", height);
    visit("rising_leaps", upward_shortcuts);
  }

  Array<Node> parents;
  Shortcuts shortcuts;
  CellTree cells;
  Node height = 0;
  Arc upward_shortcuts = 0;  ///< the most that a node and its ancestors have up, and one for each
};

/// One worker's.
class Dissection {
 public:
  Dissection() = default;
  Dissection(const Dissection&) = delete;
  Dissection& operator=(const Dissection&) = delete;
  virtual ~Dissection() = default;

  /// Adds to the passes' nodes and arcs what a unit's ascending `sources` give. Returns false, with
  /// nothing added, if the path counts come near to overflowing.
  virtual bool run(std::span<const Node> sources, std::span<const Pass> passes) = 0;
};

/// The scratch bytes for so many `passes` and a batch of so many neighbouring sources.
std::uint64_t dissection_bytes(const DissectionTables& tables, std::size_t passes,
                               std::size_t sources);

/// It takes the sources in batches that fit in `bytes`.
std::unique_ptr<Dissection> make_dissection(const DissectionTables& tables,
                                            const PreparedGraph& prepared, Simd simd,
                                            std::uint64_t bytes);

}  // namespace betwixt
