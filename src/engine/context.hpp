// What a measure may use to do its work. None of it changes the result.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "engine/communicator.hpp"
#include "engine/simd.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// In bytes, for one rank with all its threads.
struct MemoryBudget {
  struct Use {
    std::uint64_t now = 0;
    std::uint64_t peak = 0;
  };

  std::uint64_t limit = std::uint64_t{1} << 62U;
  bool given = false;         ///< by the user, and so meant to be used
  std::uint64_t reserve = 0;  ///< for what nobody counts
  /// What counts against the limit already. In another program's process, nothing does.
  std::function<Use()> use = [] { return Use(); };
  std::string advice;  ///< a sentence on how to get more

  /// What is left once `bytes` more are taken.
  [[nodiscard]] std::uint64_t spare(std::uint64_t bytes = 0) const {
    return limit - std::min(limit, use().now + reserve + bytes);
  }
};

struct Context {
  Communicator world;
  unsigned threads = 1;  ///< the most workers on this rank
  MemoryBudget memory;
  Simd simd;
  unsigned lanes = 0;  ///< sources in a batch; 0 leaves it to the sweep
  Notes notes;         ///< for the main thread alone

  /// Collective. Refuses the run unless every rank can take `bytes` more.
  void require(std::uint64_t bytes, std::string_view purpose) const;
};

constexpr unsigned max_threads = 4096;

}  // namespace betwixt
