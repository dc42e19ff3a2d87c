// The memory that a method may use. It is in bytes, and the same on all ranks unless noted.
#pragma once

#include <cstdint>

namespace betwixt {

/// What a search takes besides its batches.
struct ExtraBytes {
  std::uint64_t tables = 0;
  std::uint64_t each = 0;  ///< for each worker
  [[nodiscard]] std::uint64_t total() const { return tables + each; }
};

struct Resources {
  /// What any search keeps for every node, whether it reaches the node or not.
  static constexpr std::uint64_t state_per_node = 40;

  /// These four are this rank's own.
  std::uint64_t sums = 0;         ///< what the measure has yet to take for each worker's sums
  std::uint64_t scores = 0;       ///< what it has yet to take for its scores
  std::uint64_t fixed = 0;        ///< a worker's sums and its state for all nodes
  std::uint64_t comfortable = 0;  ///< batches are made narrower to keep their scratch within this

  std::uint64_t per_thread = 0;  ///< for scratch, if every thread of a rank is to be a worker
  /// Beside the narrowest batch: what every rank of a host can take, and what any one rank can.
  std::uint64_t spare_each = 0;
  std::uint64_t spare_alone = 0;
  std::uint64_t ranks_on_host = 1;  ///< they share one copy of the tables

  [[nodiscard]] bool has_room(ExtraBytes bytes) const {
    return bytes.each + bytes.tables / ranks_on_host <= spare_each && bytes.total() <= spare_alone;
  }
};

}  // namespace betwixt
