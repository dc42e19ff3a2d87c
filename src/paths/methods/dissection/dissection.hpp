// Betweenness and stress on a hierarchy, for thousands of sources at once. A distance label is a
// length and a path count; shortcuts.hpp defines ⊕ and ⊗ on labels. An upward search labels each
// source's ancestors. A downward sweep then labels all nodes, in a fixed order and with no queue:
//
//     label(v) = upward(v) ⊕ Σ label(u) ⊗ (u→v)        over the shortcuts down to v
//
// The sums c of brandes/passes.hpp flow back over the same shortcuts, and each shortcut's credit is
// unpacked to its nodes and arcs. On the way down, sources that have the same shortest paths within
// a cell are merged, which is why the work can fall far below n².
#pragma once

#include <memory>

#include "paths/brandes/batch.hpp"
#include "paths/methods/dissection/cell_tree.hpp"
#include "paths/reduce/prepared_graph.hpp"

namespace betwixt {

/// Read-only, and shared by all workers.
struct DissectionTables {
  /// The graph must be numbered by nested dissection. Uses at most about `bytes`.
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
  Arc upward_shortcuts = 0;  ///< the most nodes plus upward shortcuts on a path to a root
};

/// One worker's state.
class Dissection {
 public:
  Dissection() = default;
  Dissection(const Dissection&) = delete;
  Dissection& operator=(const Dissection&) = delete;
  virtual ~Dissection() = default;

  /// Adds the credit from a unit's ascending `sources` to the passes' nodes and arcs. Returns
  /// false, with nothing added, if the path counts come near to overflowing.
  virtual bool run(std::span<const Node> sources, std::span<const Pass> passes) = 0;
};

/// A worker's scratch bytes for `passes` passes over a batch of `sources` consecutive sources.
std::uint64_t dissection_bytes(const DissectionTables& tables, std::size_t passes,
                               std::size_t sources);

/// The worker splits each unit into batches that fit in `bytes`.
std::unique_ptr<Dissection> make_dissection(const DissectionTables& tables,
                                            const PreparedGraph& prepared, Simd simd,
                                            std::uint64_t bytes);

}  // namespace betwixt
