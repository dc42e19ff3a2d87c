// The transport within one group of ranks. Values go in pieces that an MPI count can hold.
// Operations are started and then polled, so that one with a silent rank can be given up.
#pragma once

#include <boost/mpi/communicator.hpp>
#include <thread>

#include "engine/transport.hpp"
#include "mpi/heartbeat.hpp"

namespace betwixt {

class MpiGroup final : public Transport {
 public:
  /// Construct it under the heartbeat's lock. `piece` is the most bytes in one message. Both must
  /// outlive this group and those split from it.
  MpiGroup(boost::mpi::communicator ranks, Heartbeat& heartbeat, const std::size_t& piece);
  ~MpiGroup() override;

  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t size() const override { return members_.size(); }
  [[nodiscard]] const std::string& host_of(std::size_t rank) const override {
    return heartbeat_.host_of(static_cast<std::size_t>(members_[rank]));
  }

  std::shared_ptr<Transport> split(std::size_t group, std::size_t order) override;
  void broadcast(std::span<std::byte> bytes, std::size_t from) override;
  void add(std::span<double> values, Total total) override;
  void add(std::span<std::uint64_t> values, Total total) override;
  void keep_least(std::span<double> values) override;
  std::uint64_t max(std::uint64_t value) override;
  std::size_t first_rank_where(bool holds) override;
  void transpose(std::span<std::byte> bytes) override;
  void exchange(std::span<const std::size_t> peers, std::span<const Bytes> out,
                const Room& make_room) override;
  void gather_all(Bytes bytes, const Room& make_room) override;
  void stream_to_root(Bytes items, std::size_t item_size, const Sink& sink) override;
  void send(const Message& message) override;
  std::optional<Message> receive() override;

  /// The least of the ranks' values, or nothing if they have not all come in time. It sleeps while
  /// it waits, where MPI would spin and take a core from the rank that is still working.
  std::optional<int> patient_minimum(int value, double seconds);

 private:
  /// Every operation starts here. Workers must use the relay, which keeps the operations in one
  /// order on all ranks. A mistake in that would show only now and then, so every build checks it.
  [[nodiscard]] Heartbeat::Lock lock() const;
  /// Calls MPI's nonblocking `start` with the arguments, the group and a request, and waits.
  template <class Start, class... Arguments>
  void complete(Start start, Arguments... arguments) const;
  template <class T>
  void reduce(std::span<T> values, MPI_Op operation, Total total) const;

  boost::mpi::communicator ranks_;
  Heartbeat& heartbeat_;
  const std::size_t& piece_;
  std::size_t rank_;
  std::vector<int> members_;  ///< each rank's number among all
  std::thread::id main_thread_ = std::this_thread::get_id();
  int least_ = 0;  ///< outlives patient_minimum(), since an abandoned request may still write here
};

}  // namespace betwixt
