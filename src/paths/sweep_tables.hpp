// What the sweeps of all workers have in common: the search, its tables, and the memory for each.
#pragma once

#include <memory>

#include "engine/measure.hpp"
#include "paths/prepare/strategy.hpp"
#include "paths/search/chains.hpp"
#include "paths/search/dead_ends.hpp"
#include "paths/search/search.hpp"
#include "paths/swept_graph.hpp"

namespace betwixt {

class SweepTables {
 public:
  /// Collective. Besides the sweeps, the measure has yet to take `sum_bytes` for each worker's
  /// sums, and `score_bytes` for its scores.
  SweepTables(const SweptGraph& swept, const Needs& needs, const Shortcuts& shortcuts,
              const Context& context, std::uint64_t sum_bytes, std::uint64_t score_bytes);

  [[nodiscard]] const SweptGraph& swept() const { return swept_; }
  [[nodiscard]] const Needs& needs() const { return needs_; }
  [[nodiscard]] const Context& context() const { return context_; }
  /// Without `leaves` if the graph has none.
  [[nodiscard]] Strategy strategy() const;
  /// It lacks the worker's halo.
  [[nodiscard]] const SearchScope& scope() const { return scope_; }
  /// For each node, the weight of the leaves that scope().graph lacks. Empty unless they are cut.
  [[nodiscard]] std::span<const double> leaves() const { return leaves_; }
  /// Not for SearchKind::wide, which makes no DAG.
  [[nodiscard]] std::unique_ptr<Search> make_search(const SearchScope& scope) const;

  [[nodiscard]] MemoryNeeds memory_needs() const;
  [[nodiscard]] std::uint64_t sum_bytes() const { return sum_bytes_; }
  /// What a worker takes whatever its batches, its sums included.
  [[nodiscard]] std::uint64_t fixed_bytes() const { return fixed_bytes_; }
  /// The scratch bytes that narrower batches are worth keeping to.
  [[nodiscard]] std::uint64_t comfortable_bytes() const { return comfortable_bytes_; }
  /// The scratch bytes for each reached node, in the passes over a slab of `width` lanes.
  [[nodiscard]] std::uint64_t row_bytes(unsigned width) const;

 private:
  /// The scratch bytes for a batch of `width` sources that reach everything.
  [[nodiscard]] std::uint64_t batch_bytes(unsigned width) const;
  ExtraBytes build_search_tables();

  const SweptGraph& swept_;
  Needs needs_;
  const Context& context_;
  Strategy strategy_;
  SearchScope scope_;
  ChainTable chains_;
  DeadEnds dead_ends_;
  Array<double> leaves_;
  std::uint64_t sum_bytes_;
  std::uint64_t score_bytes_;
  std::uint64_t fixed_bytes_;
  std::uint64_t comfortable_bytes_;
};

}  // namespace betwixt
