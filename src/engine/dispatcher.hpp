// Hands out stretches of numbered work to the ranks as they become free.
#pragma once

#include <cstdint>
#include <functional>

#include "engine/communicator.hpp"

namespace betwixt {

struct Dispatch {
  std::uint64_t first = 0;
  std::uint64_t end = 0;
  /// Does one position.
  std::function<void(std::uint64_t)> work;
  /// Asked on every rank between stretches. Once any says yes, nothing more is handed out.
  std::function<bool()> pause;
  /// Told on the root, between its stretches, how many positions all ranks have finished.
  std::function<void(std::uint64_t)> finished;
};

/// Returns the position reached: all before it are done and none after it. If `work` throws on any
/// rank, all ranks throw.
std::uint64_t dispatch(const World& world, const Dispatch& job);

}  // namespace betwixt
