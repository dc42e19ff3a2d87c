// Moving values between ranks, always in pieces that an MPI count can hold.
#include <sys/statvfs.h>

#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/all_to_all.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/nonblocking.hpp>
#include <boost/mpi/operations.hpp>
#include <cstring>
#include <numeric>

#include "mpi/ranks.hpp"
#include "support/quantities.hpp"

namespace betwixt {
namespace {

namespace mpi = boost::mpi;

/// MPI keeps a copy or two of each piece of a reduction, so these stay small.
constexpr std::size_t buffered_piece = 4 * mebibyte;

const char* characters(const void* bytes) {
  return static_cast<const char*>(bytes);
}
char* characters(void* bytes) {
  return static_cast<char*>(bytes);
}

void broadcast_pieces(const mpi::communicator& ranks, std::span<std::byte> bytes, int from,
                      std::size_t piece) {
  in_pieces(bytes.size(), piece, [&](std::size_t offset, int count) {
    mpi::broadcast(ranks, characters(bytes.data() + offset), count, from);
  });
}

/// Containers often have a small /dev/shm, and a window that outgrows it ends the run.
bool shared_memory_holds(std::size_t bytes) {
  struct statvfs room {};
  return statvfs("/dev/shm", &room) == 0 && room.f_bavail * room.f_frsize > bytes + 32 * mebibyte;
}

}  // namespace

void World::broadcast_bytes(std::span<std::byte> bytes, std::size_t from) const {
  if (size_ > 1) broadcast_pieces(mpi_->all, bytes, static_cast<int>(from), piece_);
}

void World::broadcast(std::string& text, std::size_t from) const {
  std::size_t length = text.size();
  broadcast_bytes(std::as_writable_bytes(std::span(&length, 1)), from);
  text.resize(length);
  broadcast_bytes(std::as_writable_bytes(std::span(text)), from);
}

void World::broadcast(Attributes& attributes) const {
  std::vector<Attributes::Entry> entries(attributes.begin(), attributes.end());
  std::size_t count = entries.size();
  broadcast(count);
  entries.resize(count);
  attributes = {};
  for (auto& [name, value] : entries) {
    std::size_t kind = value.index();
    broadcast(kind);
    if (!root()) value = std::array<Value, 3>{std::int64_t{}, 0.0, std::string()}.at(kind);
    broadcast(name);
    std::visit([this](auto& held) { this->broadcast(held); }, value);
    attributes.set(name, value);
  }
}

template <class T>
void World::add_up(std::span<T> values) const {
  if (size_ == 1) return;
  in_pieces(values.size(), std::min(piece_, buffered_piece) / sizeof(T),
            [&](std::size_t offset, int count) {
              // Boost's in-place form binds a reference to MPI_IN_PLACE, which is undefined.
              BOOST_MPI_CHECK_RESULT(MPI_Allreduce,
                                     (MPI_IN_PLACE, values.data() + offset, count,
                                      mpi::get_mpi_datatype<T>(), MPI_SUM, mpi_->all));
            });
}
template void World::add_up(std::span<double>) const;
template void World::add_up(std::span<std::uint64_t>) const;

template <class T>
void World::move_to_root(std::span<T> values) const {
  if (size_ == 1) return;
  in_pieces(values.size(), std::min(piece_, buffered_piece) / sizeof(T),
            [&](std::size_t offset, int count) {
              T* const part = values.data() + offset;
              BOOST_MPI_CHECK_RESULT(MPI_Reduce,
                                     (root() ? MPI_IN_PLACE : part, root() ? part : nullptr, count,
                                      mpi::get_mpi_datatype<T>(), MPI_SUM, 0, mpi_->all));
            });
  if (!root()) std::fill(values.begin(), values.end(), T{});
}
template void World::move_to_root(std::span<double>) const;
template void World::move_to_root(std::span<std::uint64_t>) const;

void World::add_up_earlier(std::span<double> values) const {
  if (size_ > 1) {
    in_pieces(values.size(), std::min(piece_, buffered_piece) / sizeof(double),
              [&](std::size_t offset, int count) {
                BOOST_MPI_CHECK_RESULT(MPI_Exscan, (MPI_IN_PLACE, values.data() + offset, count,
                                                    MPI_DOUBLE, MPI_SUM, mpi_->all));
              });
  }
  if (root()) std::fill(values.begin(), values.end(), 0.0);
}

std::uint64_t World::max(std::uint64_t value) const {
  if (size_ == 1) return value;
  // Some MPI builds compare unsigned 64-bit values as signed, so these are made signed.
  constexpr std::uint64_t sign = std::uint64_t{1} << 63U;
  const auto shifted = static_cast<std::int64_t>(value ^ sign);
  return static_cast<std::uint64_t>(
             mpi::all_reduce(mpi_->all, shifted, mpi::maximum<std::int64_t>())) ^
         sign;
}

void World::exchange_bytes(
    const std::vector<Bytes>& out,
    const std::function<std::span<std::byte>(std::size_t)>& make_room) const {
  std::vector<std::uint64_t> sending;
  sending.reserve(size_);
  for (const Bytes bytes : out) sending.push_back(bytes.size());
  std::vector<std::uint64_t> coming = sending;
  if (size_ > 1) mpi::all_to_all(mpi_->all, sending.data(), coming.data());
  std::byte* room =
      make_room(std::accumulate(coming.begin(), coming.end(), std::uint64_t{0})).data();
  std::vector<mpi::request> requests;
  for (std::size_t peer = 0; peer < size_; room += coming[peer++]) {
    if (peer == rank_) {
      std::copy(out[peer].begin(), out[peer].end(), room);
      continue;
    }
    const int other = static_cast<int>(peer);
    in_pieces(coming[peer], piece_, [&](std::size_t offset, int count) {
      requests.push_back(mpi_->all.irecv(other, data_tag, characters(room + offset), count));
    });
    in_pieces(sending[peer], piece_, [&](std::size_t offset, int count) {
      requests.push_back(
          mpi_->all.isend(other, data_tag, characters(out[peer].data() + offset), count));
    });
  }
  for (mpi::request& request : requests) request.wait();
}

void World::stream_to_root(Bytes items, std::size_t item_size,
                           const std::function<void(Bytes)>& sink) const {
  const std::size_t piece =
      std::max<std::size_t>(std::min(piece_, buffered_piece) / item_size, 1) * item_size;
  if (!root()) {
    // Waiting to be asked keeps the pieces of a thousand ranks from piling up on the root.
    mpi_->all.recv(0, data_tag);
    mpi_->all.send(0, data_tag, items.size());
    in_pieces(items.size(), piece, [&](std::size_t offset, int count) {
      mpi_->all.send(0, data_tag, characters(items.data() + offset), count);
    });
    return;
  }
  sink(items);
  Buffer<std::byte> received(size_ > 1 ? piece : 0);
  for (int peer = 1; peer < static_cast<int>(size_); ++peer) {
    std::size_t total = 0;
    mpi_->all.send(peer, data_tag);
    mpi_->all.recv(peer, data_tag, total);
    in_pieces(total, piece, [&](std::size_t, int count) {
      mpi_->all.recv(peer, data_tag, characters(received.data()), count);
      sink({received.data(), static_cast<std::size_t>(count)});
    });
  }
}

World::Bytes World::share_bytes(Bytes bytes) const {
  std::size_t size = bytes.size();
  broadcast(size);
  if (size == 0) return {};
  const bool leads = mpi_->host.rank() == 0;
  if (any(!shared_memory_holds(size))) {
    Buffer<std::byte>& copy = mpi_->private_copies.emplace_back(size);
    if (root()) std::memcpy(copy.data(), bytes.data(), size);
    broadcast_bytes(copy, 0);
    return copy;
  }
  MPI_Win window = MPI_WIN_NULL;
  std::byte* start = nullptr;
  auto held = static_cast<MPI_Aint>(leads ? size : 0);
  int unit = 1;
  BOOST_MPI_CHECK_RESULT(MPI_Win_allocate_shared,
                         (held, unit, MPI_INFO_NULL, mpi_->host, &start, &window));
  mpi_->windows.push_back(window);
  BOOST_MPI_CHECK_RESULT(MPI_Win_shared_query, (window, 0, &held, &unit, &start));
  BOOST_MPI_CHECK_RESULT(MPI_Win_fence, (0, window));
  if (root()) std::memcpy(start, bytes.data(), size);
  if (leads) broadcast_pieces(mpi_->leaders, {start, size}, 0, piece_);
  BOOST_MPI_CHECK_RESULT(MPI_Win_fence, (0, window));
  return {start, size};
}

}  // namespace betwixt
