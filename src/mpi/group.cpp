#include "mpi/group.hpp"

#include <boost/mpi/collectives/all_gather.hpp>
#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/exception.hpp>
#include <boost/mpi/operations.hpp>
#include <chrono>
#include <limits>
#include <numeric>

#include "support/buffer.hpp"
#include "support/quantities.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {
namespace {

namespace mpi = boost::mpi;

/// No other message is under way between two ranks while they exchange.
enum Tag : int { data_tag = 1, last_data_tag, stream_tag, message_tag };

constexpr int message_words = std::tuple_size_v<decltype(Transport::Message::words)>;

/// MPI keeps a copy or two of each piece of a reduction, so these stay small.
constexpr std::size_t buffered_piece = 4 * mebibyte;

/// Calls act(offset, count) for each piece of at most `piece` out of `total` elements.
template <class Action>
void in_pieces(std::size_t total, std::size_t piece, const Action& act) {
  piece = std::max<std::size_t>(piece, 1);
  for (std::size_t offset = 0; offset < total; offset += piece) {
    act(offset, static_cast<int>(std::min(piece, total - offset)));
  }
}

const char* characters(const void* bytes) {
  return static_cast<const char*>(bytes);
}
char* characters(void* bytes) {
  return static_cast<char*>(bytes);
}

}  // namespace

const mpi::communicator& MpiGroup::ranks() const {
  if (std::this_thread::get_id() != main_thread_)
    throw std::logic_error("MPI was called from a worker's thread");
  return ranks_;
}

std::shared_ptr<Transport> MpiGroup::split(std::size_t group, std::size_t order) {
  return std::make_shared<MpiGroup>(ranks().split(static_cast<int>(group), static_cast<int>(order)),
                                    piece_);
}

void MpiGroup::broadcast(std::span<std::byte> bytes, std::size_t from) {
  in_pieces(bytes.size(), piece_, [&](std::size_t offset, int count) {
    mpi::broadcast(ranks(), characters(bytes.data() + offset), count, static_cast<int>(from));
  });
}

template <class T>
void MpiGroup::reduce(std::span<T> values, MPI_Op operation, Total total) const {
  const bool root = rank() == 0;
  MPI_Datatype type = mpi::get_mpi_datatype<T>();
  // Boost's in-place forms bind a reference to MPI_IN_PLACE, which is undefined.
  in_pieces(
      values.size(), std::min(piece_, buffered_piece) / sizeof(T),
      [&](std::size_t offset, int count) {
        T* const part = values.data() + offset;
        if (total == Total::everywhere) {
          BOOST_MPI_CHECK_RESULT(MPI_Allreduce,
                                 (MPI_IN_PLACE, part, count, type, operation, ranks()));
        } else if (total == Total::on_root) {
          BOOST_MPI_CHECK_RESULT(MPI_Reduce, (root ? MPI_IN_PLACE : part, root ? part : nullptr,
                                              count, type, operation, 0, ranks()));
        } else {
          BOOST_MPI_CHECK_RESULT(MPI_Exscan, (MPI_IN_PLACE, part, count, type, operation, ranks()));
        }
      });
}

void MpiGroup::add(std::span<double> values, Total total) {
  reduce(values, MPI_SUM, total);
}

void MpiGroup::add(std::span<std::uint64_t> values, Total total) {
  reduce(values, MPI_SUM, total);
}

void MpiGroup::keep_least(std::span<double> values) {
  reduce(values, MPI_MIN, Total::everywhere);
}

std::uint64_t MpiGroup::max(std::uint64_t value) {
  // Some MPI builds compare unsigned 64-bit values as signed, so these are made signed.
  constexpr std::uint64_t sign = std::uint64_t{1} << 63U;
  const auto shifted = static_cast<std::int64_t>(value ^ sign);
  return static_cast<std::uint64_t>(
             mpi::all_reduce(ranks(), shifted, mpi::maximum<std::int64_t>())) ^
         sign;
}

std::size_t MpiGroup::first_rank_where(bool holds) {
  const int vote = holds ? ranks_.rank() : ranks_.size();
  return static_cast<std::size_t>(
      patient_minimum(vote, std::numeric_limits<double>::infinity()).value_or(0));
}

std::optional<int> MpiGroup::patient_minimum(int value, double seconds) {
  least_ = value;
  MPI_Request request = MPI_REQUEST_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Iallreduce,
                         (MPI_IN_PLACE, &least_, 1, MPI_INT, MPI_MIN, ranks(), &request));
  for (const Stopwatch waited; waited.seconds() < seconds;) {
    int complete = 0;
    BOOST_MPI_CHECK_RESULT(MPI_Test, (&request, &complete, MPI_STATUS_IGNORE));
    if (complete != 0) return least_;
    if (waited.seconds() > 2e-3) std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
  return std::nullopt;
}

void MpiGroup::transpose(std::span<std::byte> bytes) {
  const std::vector<std::byte> out(bytes.begin(), bytes.end());
  BOOST_MPI_CHECK_RESULT(MPI_Alltoall,
                         (out.data(), 1, MPI_BYTE, bytes.data(), 1, MPI_BYTE, ranks()));
}

/// Each peer gets one message, even an empty one, or several if it takes pieces. The receiver
/// learns their sizes by probing, so none is sent ahead.
void MpiGroup::exchange(std::span<const std::size_t> peers, std::span<const Bytes> out,
                        const Room& make_room) {
  std::vector<MPI_Request> requests;
  for (std::size_t i = 0; i < peers.size(); ++i) {
    Bytes left = out[i];
    for (bool last = peers[i] == rank(); !last;) {
      last = left.size() <= piece_;
      const std::size_t count = std::min(left.size(), piece_);
      BOOST_MPI_CHECK_RESULT(
          MPI_Isend, (left.data(), static_cast<int>(count), MPI_BYTE, static_cast<int>(peers[i]),
                      last ? last_data_tag : data_tag, ranks(), &requests.emplace_back()));
      left = left.subspan(count);
    }
  }
  struct Arrival {
    MPI_Message message;
    std::size_t offset;
    int count;
  };
  std::vector<Arrival> arrivals;
  Bytes own;
  std::size_t own_offset = 0;
  std::size_t total = 0;
  for (std::size_t i = 0; i < peers.size(); ++i) {
    if (peers[i] == rank()) {
      own = out[i];
      own_offset = std::exchange(total, total + own.size());
      continue;
    }
    for (MPI_Status status{}; status.MPI_TAG != last_data_tag;) {
      Arrival& arrival = arrivals.emplace_back(Arrival{MPI_MESSAGE_NULL, total, 0});
      BOOST_MPI_CHECK_RESULT(MPI_Mprobe, (static_cast<int>(peers[i]), MPI_ANY_TAG, ranks(),
                                          &arrival.message, &status));
      BOOST_MPI_CHECK_RESULT(MPI_Get_count, (&status, MPI_BYTE, &arrival.count));
      total += static_cast<std::size_t>(arrival.count);
    }
  }
  std::byte* const room = make_room(total).data();
  for (Arrival& arrival : arrivals) {
    BOOST_MPI_CHECK_RESULT(MPI_Imrecv, (room + arrival.offset, arrival.count, MPI_BYTE,
                                        &arrival.message, &requests.emplace_back()));
  }
  std::copy(own.begin(), own.end(), room + own_offset);
  BOOST_MPI_CHECK_RESULT(MPI_Waitall,
                         (static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
}

void MpiGroup::gather_all(Bytes bytes, const Room& make_room) {
  std::vector<std::uint64_t> starts(size() + 1);
  mpi::all_gather(ranks(), std::uint64_t{bytes.size()}, &starts[1]);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::byte* const room = make_room(starts.back()).data();
  std::copy(bytes.begin(), bytes.end(), room + starts[rank()]);
  std::vector<int> counts(size());
  std::vector<int> offsets(size());
  in_pieces(starts.back(), piece_, [&](std::size_t offset, int count) {
    const auto within = [&](std::uint64_t place) {
      return static_cast<int>(
          std::clamp<std::uint64_t>(place, offset, offset + static_cast<std::size_t>(count)) -
          offset);
    };
    for (std::size_t peer = 0; peer < size(); ++peer) {
      offsets[peer] = within(starts[peer]);
      counts[peer] = within(starts[peer + 1]) - offsets[peer];
    }
    BOOST_MPI_CHECK_RESULT(MPI_Allgatherv, (MPI_IN_PLACE, 0, MPI_BYTE, room + offset, counts.data(),
                                            offsets.data(), MPI_BYTE, ranks()));
  });
}

void MpiGroup::stream_to_root(Bytes items, std::size_t item_size, const Sink& sink) {
  const std::size_t piece =
      std::max<std::size_t>(std::min(piece_, buffered_piece) / item_size, 1) * item_size;
  if (rank() != 0) {
    // Waiting to be asked keeps the pieces of a thousand ranks from piling up on the root.
    ranks().recv(0, stream_tag);
    ranks_.send(0, stream_tag, items.size());
    in_pieces(items.size(), piece, [&](std::size_t offset, int count) {
      ranks_.send(0, stream_tag, characters(items.data() + offset), count);
    });
    return;
  }
  sink(items);
  Buffer<std::byte> received(piece);
  for (int peer = 1; peer < ranks_.size(); ++peer) {
    std::size_t total = 0;
    ranks().send(peer, stream_tag);
    ranks_.recv(peer, stream_tag, total);
    in_pieces(total, piece, [&](std::size_t, int count) {
      ranks_.recv(peer, stream_tag, characters(received.data()), count);
      sink({received.data(), static_cast<std::size_t>(count)});
    });
  }
}

void MpiGroup::send(const Message& message) {
  ranks().send(static_cast<int>(message.rank), message_tag, message.words.data(), message_words);
}

std::optional<Transport::Message> MpiGroup::receive() {
  // The first probe may only bring the message in.
  auto waiting = ranks().iprobe(mpi::any_source, message_tag);
  if (!waiting) waiting = ranks_.iprobe(mpi::any_source, message_tag);
  if (!waiting) return std::nullopt;
  Message message{static_cast<std::size_t>(waiting->source())};
  ranks_.recv(waiting->source(), message_tag, message.words.data(), message_words);
  return message;
}

}  // namespace betwixt
