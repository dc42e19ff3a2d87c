// The ranks of a run, as the algorithms see them. Without a transport there is just one.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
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

/// The send and receive buffers of Communicator::exchange().
template <class T>
struct Mail {
  explicit Mail(std::size_t ranks) : out(ranks) {}
  std::vector<Buffer<T>> out;  ///< by receiver; emptied by Communicator::exchange
  Buffer<T> in;                ///< in the order of the senders
};

/// All methods but the accessors, send() and receive() are collective: every rank must call them,
/// in the same order.
class Communicator {
 public:
  using Bytes = Transport::Bytes;

  /// One process.
  Communicator() = default;
  /// Give `hosts` only if `transport` spans all ranks of the run. It must outlive all copies.
  explicit Communicator(std::shared_ptr<Transport> transport, Hosts* hosts = nullptr);
  /// A copy for one worker thread, which talks to the worker of the same number on other ranks.
  [[nodiscard]] Communicator relayed_through(Relay& relay, unsigned worker) const;

  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool root() const { return rank() == 0; }
  /// Only for the communicator of all ranks. These two are null without an MPI launcher.
  [[nodiscard]] Hosts* hosts() const { return hosts_; }
  [[nodiscard]] FailureDetector* failure_detector() const {
    return hosts_ == nullptr ? nullptr : &hosts_->failure_detector();
  }
  [[nodiscard]] Communicator on_this_host() const;
  /// Only if size() > 1.
  [[nodiscard]] const std::string& host_of(std::size_t rank) const {
    return transport_->host_of(rank);
  }

  /// As MPI_Comm_split, with `group` as the colour and `order` as the key.
  [[nodiscard]] Communicator split(std::size_t group, std::size_t order) const;
  /// A copy in which exchange() pairs two ranks only if either `wants` the other.
  [[nodiscard]] Communicator among_neighbours(const std::vector<bool>& wants) const;
  /// After among_neighbours(): the ranks to exchange with, ascending and including this one.
  [[nodiscard]] std::span<const std::size_t> neighbours() const;
  /// Whether every rank exchanges with every other.
  [[nodiscard]] bool all_are_neighbours() const { return all_are_neighbours_; }

  /// Runs `work`. If it throws on any rank, all ranks throw that error, which names the host unless
  /// it is the root's own error. `work` must not leave a rank waiting for another.
  void together(const std::function<void()>& work) const;
  void on_root(const std::function<void()>& work) const;
  /// For a `file` that each rank has read for itself. Refuses it, naming the hosts, where `digest`
  /// of what was read is not the `expected` one, or else the root's.
  void require_same_copy(const std::string& file, const std::string& digest,
                         std::optional<std::string> expected = std::nullopt) const;
  /// The lowest rank on which `holds` is true, or size(). It waits by sleeping, not spinning.
  [[nodiscard]] std::size_t first_rank_where(bool holds) const;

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

  /// An element-wise all-reduce. T is double or std::uint64_t.
  template <class T>
  void add_up(std::span<T> values) const {
    call([&](Transport& ranks) { ranks.add(values, Transport::Total::everywhere); });
  }
  /// The other ranks keep their own values.
  template <class T>
  void add_up_on_root(std::span<T> values) const {
    call([&](Transport& ranks) { ranks.add(values, Transport::Total::on_root); });
  }
  /// Replaces each value by the sum over the ranks before this one.
  template <class T>
  void add_up_earlier(std::span<T> values) const {
    call([&](Transport& ranks) { ranks.add(values, Transport::Total::of_earlier_ranks); });
    if (root()) std::fill(values.begin(), values.end(), T{});
  }
  [[nodiscard]] std::uint64_t sum_of_earlier(std::uint64_t value) const {
    add_up_earlier(std::span(&value, 1));
    return value;
  }
  void keep_least(std::span<double> values) const {
    call([&](Transport& ranks) { ranks.keep_least(values); });
  }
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

  /// Sends mail.out and fills mail.in. Only neighbours() may be sent anything.
  template <class T>
  void exchange(Mail<T>& mail) const {
    std::vector<Bytes> out;
    out.reserve(neighbours().size());
    for (const std::size_t peer : neighbours())
      out.push_back(std::as_bytes(std::span(mail.out[peer])));
    const Transport::Room room = room_in(mail.in);
    if (size() == 1) std::copy(out[0].begin(), out[0].end(), room(out[0].size()).begin());
    call([&](Transport& ranks) { ranks.exchange(neighbours(), out, room); });
    for (const std::size_t peer : neighbours()) mail.out[peer].clear();
    assert(std::all_of(mail.out.begin(), mail.out.end(), std::mem_fn(&Buffer<T>::empty)));
  }
  /// Gives every rank the values of all, in the order of the ranks.
  template <class T>
  void gather_all(std::span<const T> values, Buffer<T>& all) const {
    all.clear();
    if (size() == 1) all.append(values);
    call([&](Transport& ranks) { ranks.gather_all(std::as_bytes(values), room_in(all)); });
  }
  /// Passes every rank's items to `sink` on the root, in order and a few megabytes at a time.
  void stream_to_root(Bytes items, std::size_t item_size, const Transport::Sink& sink) const;

  /// Point-to-point. Call them only on the main thread, and only if size() > 1.
  void send(const Transport::Message& message) const { transport_->send(message); }
  [[nodiscard]] std::optional<Transport::Message> receive() const { return transport_->receive(); }

 private:
  /// Runs use(transport) on the main thread. Does nothing if there is only one rank.
  template <class Use>
  void call(const Use& use) const {
    if (size() == 1) return;
    if (relay_ == nullptr) return use(*transport_);
    relay_->submit(worker_, [&] { use(*transport_); });
  }

  template <class T>
  static Transport::Room room_in(Buffer<T>& in) {
    return [&in](std::size_t bytes) {
      in.resize(bytes / sizeof(T));
      return std::as_writable_bytes(std::span(in));
    };
  }

  std::shared_ptr<Transport> transport_;
  Hosts* hosts_ = nullptr;
  std::size_t rank_ = 0;
  std::size_t size_ = 1;
  Array<std::size_t> neighbours_;
  bool all_are_neighbours_ = true;
  Relay* relay_ = nullptr;
  unsigned worker_ = 0;
};

}  // namespace betwixt
