// What a measure may use to do its work. None of it changes the result.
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

/// In bytes. A rank with all its threads must keep to its own limit, and the ranks of a host to
/// theirs, in which what they share counts once.
struct MemoryBudget {
  static constexpr std::uint64_t plenty = std::uint64_t{1} << 62U;

  std::uint64_t limit = plenty;
  bool given = false;  ///< by the user, and so meant to be used
  std::uint64_t host_limit = plenty;
  std::uint64_t reserve = 0;  ///< on this rank, for what nobody counts
  /// What counts against the limits already. In another program's process, nothing does.
  std::function<MemoryUse()> use = [] { return MemoryUse(); };
  std::string advice;  ///< a sentence on how to get more
  /// The same for a host, on which so many of its ranks would fit.
  std::function<std::string(std::uint64_t ranks)> host_advice;
};

/// The bytes that a rank can still take.
struct SpareMemory {
  std::uint64_t each = 0;   ///< if all the ranks of its host take as much
  std::uint64_t alone = 0;  ///< if no other takes any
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

  /// What replicate() has done so far.
  struct Replicas {
    std::uint64_t bytes = 0;
    std::uint64_t shared_bytes = 0;  ///< of those, in the shared memory of this host
    bool warned = false;
  };
  mutable Replicas replicas{};

  /// Refuses the run unless every rank can take its `bytes` more, and its host `shared` more.
  void require(std::uint64_t bytes, std::string_view purpose, std::uint64_t shared = 0) const;
  /// What is left once every rank has taken its `bytes` more.
  [[nodiscard]] SpareMemory spare(std::uint64_t bytes = 0) const;
  /// What the ranks of this host then hold together.
  [[nodiscard]] std::uint64_t on_host(std::uint64_t bytes) const;

  /// Gives every rank the root's object, with one copy of each of its arrays on each host. Those
  /// belong to the transport. An object lists its parts in each_field(visit(name, field)).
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
  /// Nothing if this rank is alone.
  std::optional<Transport::Bytes> replica_of(Transport::Bytes bytes) const;
};

constexpr unsigned max_threads = 4096;

}  // namespace betwixt
