// The ranks of a run. No code outside this folder calls MPI.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "support/attributes.hpp"
#include "support/buffer.hpp"
#include "support/error.hpp"

namespace betwixt {

/// Values on their way to other ranks, and those that came from them.
template <class T>
struct Mail {
  explicit Mail(std::size_t ranks) : out(ranks) {}
  std::vector<Buffer<T>> out;  ///< by receiver; emptied by World::exchange
  Buffer<T> in;                ///< in the order of the senders
};

/// Every method but the accessors is collective: all ranks call it, in the same order.
class World {
 public:
  struct Mpi;
  using Bytes = std::span<const std::byte>;

  /// One process, without MPI.
  World() = default;
  /// Joins the other ranks if a launcher started this process. Otherwise MPI is never started.
  static World launched();

  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool root() const { return rank_ == 0; }
  [[nodiscard]] unsigned ranks_on_host() const { return ranks_on_host_; }
  [[nodiscard]] std::size_t hosts() const { return hosts_; }
  [[nodiscard]] Mpi& mpi() const { return *mpi_; }
  /// MPI counts are 32-bit, so larger transfers go in pieces of this many bytes.
  void set_piece_size(std::uint64_t bytes);

  /// Runs `work`, which must not communicate. If it throws on any rank, all ranks throw that error.
  void together(const std::function<void()>& work) const;
  void on_root(const std::function<void()>& work) const;
  /// Prints the error that ends the run, once, and returns the exit status. If the other ranks do
  /// not come with an error too, they are aborted.
  [[nodiscard]] int report(const Error& error) const;

  template <class T>
  requires std::is_trivially_copyable_v<T>
  void broadcast(T& value) const {
    broadcast_bytes(std::as_writable_bytes(std::span(&value, 1)), 0);
  }
  template <class T>
  void broadcast_all(std::span<T> values) const {
    broadcast_bytes(std::as_writable_bytes(values), 0);
  }
  void broadcast(std::string& text, std::size_t from = 0) const;
  void broadcast(Attributes& attributes) const;

  /// Element by element, over the ranks. T is double or std::uint64_t.
  template <class T>
  void add_up(std::span<T> values) const;
  /// Leaves the totals on the root and zeros elsewhere.
  template <class T>
  void move_to_root(std::span<T> values) const;
  /// Replaces each value by the sum over the ranks before this one.
  void add_up_earlier(std::span<double> values) const;
  template <class T>
  [[nodiscard]] T sum(T value) const {
    add_up(std::span(&value, 1));
    return value;
  }
  [[nodiscard]] std::uint64_t max(std::uint64_t value) const;
  [[nodiscard]] std::uint64_t min(std::uint64_t value) const { return ~max(~value); }
  [[nodiscard]] bool any(bool value) const { return max(value ? 1 : 0) != 0; }

  template <class T>
  void exchange(Mail<T>& mail) const {
    std::vector<Bytes> out;
    for (const auto& values : mail.out) out.push_back(std::as_bytes(std::span(values)));
    receive_into(mail.in, out);
    for (auto& values : mail.out) values.clear();
  }
  /// Gives every rank the values of all, in the order of the ranks.
  template <class T>
  void gather_all(std::span<const T> values, Buffer<T>& all) const {
    receive_into(all, std::vector<Bytes>(size_, std::as_bytes(values)));
  }
  /// Passes every rank's items to `sink` on the root, in order and a few megabytes at a time.
  void stream_to_root(Bytes items, std::size_t item_size,
                      const std::function<void(Bytes)>& sink) const;

  /// Gives every rank the root's object, with one copy of each of its arrays on each host. The
  /// arrays stay valid until release_replicas().
  template <class T>
  void replicate(T& object) const {
    if (size_ == 1) return;
    if constexpr (std::is_arithmetic_v<T>) {
      broadcast(object);
    } else {
      object.each_field([this](auto&... fields) { (this->replicate(fields), ...); });
    }
  }
  template <class T>
  void replicate(Array<T>& array) const {
    if (size_ == 1) return;
    const Bytes shared = share_bytes(std::as_bytes(std::span<const T>(array)));
    const void* const start = shared.data();
    array = Array<T>(std::span(static_cast<const T*>(start), shared.size() / sizeof(T)));
  }

  void release_replicas() const;

 private:
  template <class T>
  void receive_into(Buffer<T>& in, const std::vector<Bytes>& out) const {
    exchange_bytes(out, [&](std::size_t bytes) {
      in.resize(bytes / sizeof(T));
      return std::as_writable_bytes(std::span(in));
    });
  }
  void exchange_bytes(const std::vector<Bytes>& out,
                      const std::function<std::span<std::byte>(std::size_t)>& make_room) const;
  void broadcast_bytes(std::span<std::byte> bytes, std::size_t from) const;
  [[nodiscard]] Bytes share_bytes(Bytes bytes) const;

  std::shared_ptr<Mpi> mpi_;
  std::size_t rank_ = 0;
  std::size_t size_ = 1;
  unsigned ranks_on_host_ = 1;
  std::size_t hosts_ = 1;
  std::size_t piece_ = std::size_t{1} << 26U;
};

}  // namespace betwixt
