// What carries bytes between the ranks. The engine knows only these interfaces, and src/mpi has the
// one implementation. They are called from the main thread alone.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "engine/failure_detector.hpp"

namespace betwixt {

/// Within one group of ranks.
class Transport {
 public:
  using Bytes = std::span<const std::byte>;
  using Sink = std::function<void(Bytes)>;
  using Room = std::function<std::span<std::byte>(std::size_t bytes)>;

  /// All-reduce, reduce to the root, or exclusive scan.
  enum class Total { everywhere, on_root, of_earlier_ranks };

  /// A few numbers for one other rank, or from it.
  struct Message {
    std::size_t rank = 0;
    std::array<std::uint64_t, 4> words{};
  };

  Transport() = default;
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  virtual ~Transport() = default;

  [[nodiscard]] virtual std::size_t rank() const = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;
  /// The name of a rank's host.
  [[nodiscard]] virtual const std::string& host_of(std::size_t rank) const = 0;

  /// These are collective. Communicator says what they do.
  virtual std::shared_ptr<Transport> split(std::size_t group, std::size_t order) = 0;
  virtual void broadcast(std::span<std::byte> bytes, std::size_t from) = 0;
  virtual void add(std::span<double> values, Total total) = 0;
  virtual void add(std::span<std::uint64_t> values, Total total) = 0;
  virtual void keep_least(std::span<double> values) = 0;
  virtual std::uint64_t max(std::uint64_t value) = 0;
  virtual std::size_t first_rank_where(bool holds) = 0;
  /// An all-to-all of one byte for each rank, in place.
  virtual void transpose(std::span<std::byte> bytes) = 0;
  /// out[i] goes to peers[i], each of which must name this rank as one of its own peers.
  virtual void exchange(std::span<const std::size_t> peers, std::span<const Bytes> out,
                        const Room& make_room) = 0;
  virtual void gather_all(Bytes bytes, const Room& make_room) = 0;
  virtual void stream_to_root(Bytes items, std::size_t item_size, const Sink& sink) = 0;

  /// These are point-to-point, and do not block.
  virtual void send(const Message& message) = 0;
  virtual std::optional<Message> receive() = 0;
};

/// How all the ranks of a run lie on their hosts.
class Hosts {
 public:
  Hosts() = default;
  Hosts(const Hosts&) = delete;
  Hosts& operator=(const Hosts&) = delete;
  virtual ~Hosts() = default;

  [[nodiscard]] virtual std::size_t count() const = 0;
  /// The ranks that share this rank's memory.
  [[nodiscard]] virtual std::shared_ptr<Transport> here() const = 0;

  [[nodiscard]] virtual FailureDetector& failure_detector() = 0;

  /// Collective over this host. Whether its ranks can share `bytes` more. If so, the next call of
  /// replicate() can use them.
  virtual bool can_share(std::size_t bytes) = 0;
  /// Collective. Copies the root's `size` bytes to every rank. If `shared`, the ranks of a host
  /// share one copy. This object owns the copy.
  virtual Transport::Bytes replicate(Transport::Bytes bytes, std::size_t size, bool shared) = 0;
};

}  // namespace betwixt
