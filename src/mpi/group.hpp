// The transport within one group of ranks. Values go in pieces that an MPI count can hold.
#pragma once

#include <boost/mpi/communicator.hpp>
#include <thread>

#include "engine/transport.hpp"

namespace betwixt {

class MpiGroup final : public Transport {
 public:
  /// `piece` is the most bytes in one message. It must outlive this group and those split from it.
  MpiGroup(boost::mpi::communicator ranks, const std::size_t& piece)
      : ranks_(std::move(ranks)), piece_(piece) {}

  [[nodiscard]] std::size_t rank() const override {
    return static_cast<std::size_t>(ranks_.rank());
  }
  [[nodiscard]] std::size_t size() const override {
    return static_cast<std::size_t>(ranks_.size());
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

  /// Every operation starts here. A call from another thread would corrupt MPI's state, and only
  /// now and then, so it is caught in every build.
  [[nodiscard]] const boost::mpi::communicator& ranks() const;

 private:
  template <class T>
  void reduce(std::span<T> values, MPI_Op operation, Total total) const;

  boost::mpi::communicator ranks_;
  const std::size_t& piece_;
  std::thread::id main_thread_ = std::this_thread::get_id();
  int least_ = 0;  ///< outlives patient_minimum(), since an abandoned request may still write here
};

}  // namespace betwixt
