// What carries bytes between the ranks. The engine knows only this interface, and src/mpi has the
// one implementation. It is called from the main thread alone.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

namespace betwixt {

class Transport {
 public:
  using Bytes = std::span<const std::byte>;
  using Sink = std::function<void(Bytes)>;
  using Room = std::function<std::span<std::byte>(std::size_t bytes)>;

  /// Where this process stands among the ranks. As it is constructed, it is alone.
  struct Place {
    std::size_t rank = 0;
    std::size_t size = 1;
    unsigned ranks_on_host = 1;
    std::size_t hosts = 1;
  };

  /// Which ranks get a sum, and of which ranks.
  enum class Total { everywhere, on_root, of_earlier_ranks };

  /// A few numbers for one other rank, or from it.
  struct Message {
    std::size_t rank = 0;
    std::array<std::uint64_t, 2> words{};
  };

  Transport() = default;
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  virtual ~Transport() = default;

  [[nodiscard]] virtual Place place() const = 0;

  /// These are collective. Communicator says what they do.
  virtual void broadcast(std::span<std::byte> bytes, std::size_t from) = 0;
  virtual void add(std::span<double> values, Total total) = 0;
  virtual void add(std::span<std::uint64_t> values, Total total) = 0;
  virtual std::uint64_t max(std::uint64_t value) = 0;
  /// The first rank for which `holds`, or the number of ranks. It sleeps while it waits.
  virtual std::size_t first_rank_where(bool holds) = 0;
  virtual void exchange(std::span<const Bytes> out, const Room& make_room) = 0;
  virtual void stream_to_root(Bytes items, std::size_t item_size, const Sink& sink) = 0;
  virtual Bytes replicate(Bytes bytes) = 0;

  /// These are not, and neither waits for the other rank.
  virtual void send(const Message& message) = 0;
  virtual std::optional<Message> receive() = 0;
};

}  // namespace betwixt
