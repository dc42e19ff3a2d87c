// The ranks of a run, as the algorithms see them. Without a transport there is just one.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "engine/relay.hpp"
#include "engine/transport.hpp"
#include "support/attributes.hpp"
#include "support/buffer.hpp"
#include "support/error.hpp"

namespace betwixt {

/// Values on their way to other ranks, and those that came from them.
template <class T>
struct Mail {
  explicit Mail(std::size_t ranks) : out(ranks) {}
  std::vector<Buffer<T>> out;  ///< by receiver; emptied by Communicator::exchange
  Buffer<T> in;                ///< in the order of the senders
};

/// Every method but the accessors and the two for messages is collective: all ranks call it, in the
/// same order.
class Communicator {
 public:
  using Bytes = Transport::Bytes;

  /// One process.
  Communicator() = default;
  /// The transport must outlive all copies.
  explicit Communicator(Transport& transport) : transport_(&transport), place_(transport.place()) {}
  /// For one of a rank's workers, to talk to the workers of the same number on the other ranks.
  [[nodiscard]] Communicator by_way_of(Relay& relay, unsigned worker) const;

  [[nodiscard]] std::size_t rank() const { return place_.rank; }
  [[nodiscard]] std::size_t size() const { return place_.size; }
  [[nodiscard]] bool root() const { return rank() == 0; }
  [[nodiscard]] unsigned ranks_on_host() const { return place_.ranks_on_host; }
  [[nodiscard]] std::size_t hosts() const { return place_.hosts; }

  /// Runs `work`, which must not communicate. If it throws on any rank, all ranks throw that error.
  void together(const std::function<void()>& work) const;
  void on_root(const std::function<void()>& work) const;

  template <class T>
  requires std::is_trivially_copyable_v<T>
  void broadcast(T& value) const { broadcast_all(std::span(&value, 1)); }
  template <class T>
  void broadcast_all(std::span<T> values, std::size_t from = 0) const {
    call([&](Transport& ranks) { ranks.broadcast(std::as_writable_bytes(values), from); });
  }
  /// The other ranks' vectors take the size of the root's.
  template <class T>
  void broadcast(std::vector<T>& values) const {
    values.resize(max(root() ? values.size() : 0));
    broadcast_all<T>(values);
  }
  void broadcast(std::string& text, std::size_t from = 0) const;
  void broadcast(Attributes& attributes) const;

  /// Element by element, over the ranks. T is double or std::uint64_t.
  template <class T>
  void add_up(std::span<T> values) const {
    call([&](Transport& ranks) { ranks.add(values, Transport::Total::everywhere); });
  }
  /// Leaves the totals on the root and zeros elsewhere.
  template <class T>
  void move_to_root(std::span<T> values) const {
    call([&](Transport& ranks) { ranks.add(values, Transport::Total::on_root); });
    if (!root()) std::fill(values.begin(), values.end(), T{});
  }
  /// Replaces each value by the sum over the ranks before this one.
  void add_up_earlier(std::span<double> values) const;
  template <class T>
  [[nodiscard]] T sum(T value) const {
    add_up(std::span(&value, 1));
    return value;
  }
  [[nodiscard]] std::uint64_t max(std::uint64_t value) const {
    call([&](Transport& ranks) { value = ranks.max(value); });
    return value;
  }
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
    receive_into(all, std::vector<Bytes>(size(), std::as_bytes(values)));
  }
  /// Passes every rank's items to `sink` on the root, in order and a few megabytes at a time.
  void stream_to_root(Bytes items, std::size_t item_size, const Transport::Sink& sink) const;

  /// Gives every rank the root's object, with one copy of each of its arrays on each host. Those
  /// belong to the transport. An object lists its parts in each_field(visit(name, field)).
  template <class T>
  void replicate(T& object) const {
    if (size() == 1) return;
    if constexpr (std::is_scalar_v<T>) {
      broadcast(object);
    } else {
      object.each_field([this](const char* /*name*/, auto& field) { this->replicate(field); });
    }
  }
  template <class T>
  void replicate(Array<T>& array) const {
    call([&](Transport& ranks) {
      const Bytes copy = ranks.replicate(std::as_bytes(std::span<const T>(array)));
      const void* const start = copy.data();
      array = Array<T>(std::span(static_cast<const T*>(start), copy.size() / sizeof(T)));
    });
  }

  /// Only between several ranks, and on the main thread.
  void send(const Transport::Message& message) const { transport_->send(message); }
  [[nodiscard]] std::optional<Transport::Message> receive() const { return transport_->receive(); }

 private:
  /// Has the main thread call use(transport), unless this rank is alone.
  template <class Use>
  void call(const Use& use) const {
    if (size() == 1) return;
    if (relay_ == nullptr) return use(*transport_);
    relay_->submit(worker_, [&] { use(*transport_); });
  }

  template <class T>
  void receive_into(Buffer<T>& in, const std::vector<Bytes>& out) const {
    exchange_bytes(out, [&](std::size_t bytes) {
      in.resize(bytes / sizeof(T));
      return std::as_writable_bytes(std::span(in));
    });
  }
  void exchange_bytes(std::span<const Bytes> out, const Transport::Room& make_room) const;

  Transport* transport_ = nullptr;
  Transport::Place place_;
  Relay* relay_ = nullptr;
  unsigned worker_ = 0;
};

}  // namespace betwixt
