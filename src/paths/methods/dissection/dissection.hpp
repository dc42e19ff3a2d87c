// Shortest paths on a hierarchy, for thousands of sources at once. A distance label is a length and
// a path count; shortcuts.hpp defines ⊕ and ⊗ on labels. An upward search labels each source's
// ancestors. A downward sweep then labels all nodes, in a fixed order and with no queue:
//
//     label(v) = upward(v) ⊕ Σ label(u) ⊗ (u→v)        over the shortcuts down to v
//
// On the way down, sources that have the same shortest paths within a cell are merged, which is why
// the work can fall far below n². descent-inl.hpp does that. dependencies.cpp builds betweenness
// and stress on it, and distances.cpp the sums of closeness.
#pragma once

#include <memory>

#include "paths/method.hpp"
#include "paths/methods/dissection/cell_tree.hpp"

namespace betwixt {

/// Read-only, and shared by all workers.
struct DissectionTables {
  /// The graph must be numbered by nested dissection. Uses at most about `bytes`.
  Obstacle build(const Graph& graph, const Query& query, std::uint64_t bytes);

  template <class Visitor>
  void each_field(Visitor&& visit) {
    visit("parents", parents);
    visit("shortcuts", shortcuts);
    visit("cells", cells);
    visit("height", height);
    visit("upward_shortcuts", upward_shortcuts);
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
  /// What one call has done.
  struct Batch {
    std::size_t sources = 0;
    /// Set if the path counts came near to overflowing. Only the bands before it were added.
    std::optional<std::size_t> failed_band;
  };

  Dissection() = default;
  Dissection(const Dissection&) = delete;
  Dissection& operator=(const Dissection&) = delete;
  virtual ~Dissection() = default;

  /// Adds what the first few of a unit's ascending `sources` give: as many as fit in its memory.
  virtual Batch run(std::span<const Node> sources, const Accumulators& sums) = 0;
};

/// One kind of Dissection.
struct DissectionKind {
  /// A worker's scratch bytes for a batch of so many consecutive sources.
  std::uint64_t (*scratch_bytes)(const DissectionTables& tables, const Query& query,
                                 std::size_t sources);
  /// A worker that stays within `bytes`.
  std::unique_ptr<Dissection> (*make)(const DissectionTables& tables, const PathTask& task,
                                      std::uint64_t bytes);

  template <class Worker>
  static DissectionKind of() {
    return {&Worker::scratch_bytes,
            [](const DissectionTables& tables, const PathTask& task,
               std::uint64_t bytes) -> std::unique_ptr<Dissection> {
              return std::make_unique<Worker>(tables, task, bytes);
            }};
  }
};

}  // namespace betwixt
