// The resources that a measure may use. None of them changes the result.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "engine/communicator.hpp"
#include "engine/simd.hpp"
#include "support/host.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// In bytes. A rank, with all its threads, must stay within `limit`. The ranks of a host must
/// together stay within `host_limit`, where shared memory counts once.
struct MemoryBudget {
  static constexpr std::uint64_t plenty = std::uint64_t{1} << 62U;

  std::uint64_t limit = plenty;
  bool given = false;  ///< the user set the limit, so the run may use all of it
  std::uint64_t host_limit = plenty;
  std::uint64_t reserve = 0;  ///< set aside on this rank for allocations that are not tracked
  /// The memory already in use. It counts as 0 when betwixt runs inside another program.
  std::function<MemoryUse()> use = [] { return MemoryUse(); };
  std::string advice;  ///< a sentence on how to get more memory
  /// The advice for a host that has room for only `ranks` ranks.
  std::function<std::string(std::uint64_t ranks)> host_advice;
};

/// The bytes that a rank can still take.
struct SpareMemory {
  std::uint64_t each = 0;   ///< if every rank of its host takes the same amount
  std::uint64_t alone = 0;  ///< if the other ranks take nothing
};

/// All its methods are collective.
struct Context {
  Communicator world;
  unsigned threads = 1;  ///< the most workers on this rank
  MemoryBudget memory;
  Simd simd;
  unsigned lanes = 0;         ///< sources in a batch; 0 leaves it to the sweep
  Notes notes;                ///< for the main thread alone
  std::string forced_method;  ///< for shortest paths; empty leaves it to the selector

  struct Replicas {
    std::uint64_t bytes = 0;
    std::uint64_t shared_bytes = 0;  ///< the part of `bytes` in this host's shared memory
    bool warned = false;
  };
  mutable Replicas replicas{};

  /// Refuses the run unless each rank has room for `bytes` more, and its host for `shared` more.
  void require(std::uint64_t bytes, std::string_view purpose, std::uint64_t shared = 0) const;
  /// What is left once every rank has taken its `bytes` more.
  [[nodiscard]] SpareMemory spare(std::uint64_t bytes = 0) const;
  /// The total memory use of this host's ranks, if each takes `bytes` more.
  [[nodiscard]] std::uint64_t on_host(std::uint64_t bytes) const;

  /// Copies the root's object to every rank. Each array is stored once per host, in memory that the
  /// transport owns. An object lists its fields in each_field(visit(name, field)).
  template <class T>
  void replicate(T& object) const {
    if constexpr (std::is_scalar_v<T>) {
      world.broadcast(object);
    } else {
      object.each_field([this](const char* /*name*/, auto& field) { this->replicate(field); });
    }
  }
  template <class T>
  void replicate(Array<T>& array) const {
    const auto copy = replica_of(std::as_bytes(std::span<const T>(array)));
    if (!copy) return;
    const void* const start = copy->data();
    array = Array<T>(std::span(static_cast<const T*>(start), copy->size() / sizeof(T)));
  }
  /// This host's copy of the root's bytes, or nullopt if there is only one rank.
  std::optional<Transport::Bytes> replica_of(Transport::Bytes bytes) const;
};

constexpr unsigned max_threads = 4096;

}  // namespace betwixt
