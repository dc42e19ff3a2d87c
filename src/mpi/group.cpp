#include "mpi/group.hpp"

#include <boost/mpi/datatype.hpp>
#include <boost/mpi/exception.hpp>
#include <boost/mpi/group.hpp>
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

}  // namespace

MpiGroup::MpiGroup(mpi::communicator ranks, Heartbeat& heartbeat, const std::size_t& piece)
    : ranks_(std::move(ranks)),
      heartbeat_(heartbeat),
      piece_(piece),
      rank_(static_cast<std::size_t>(ranks_.rank())),
      members_(static_cast<std::size_t>(ranks_.size())) {
  std::vector<int> own(members_.size());
  std::iota(own.begin(), own.end(), 0);
  ranks_.group().translate_ranks(own.begin(), own.end(), mpi::communicator().group(),
                                 members_.begin());
}

MpiGroup::~MpiGroup() {
  const Heartbeat::Lock held = heartbeat_.only_lock();
  const mpi::communicator freed = std::move(ranks_);
}

Heartbeat::Lock MpiGroup::lock() const {
  if (std::this_thread::get_id() != main_thread_)
    throw std::logic_error("MPI was called from a worker's thread");
  return heartbeat_.lock(members_);
}

template <class Start, class... Arguments>
void MpiGroup::complete(Start start, Arguments... arguments) const {
  MPI_Request request = MPI_REQUEST_NULL;
  {
    const Heartbeat::Lock held = lock();
    BOOST_MPI_CHECK_RESULT(start, (arguments..., ranks_, &request));
    if (is_complete(request)) return;
  }
  heartbeat_.wait_until([&] { return is_complete(request); }, members_);
}

std::shared_ptr<Transport> MpiGroup::split(std::size_t group, std::size_t order) {
  // A split blocks, and the heartbeat with it, so first wait until all ranks are here.
  complete(MPI_Ibarrier);
  const Heartbeat::Lock held = lock();
  return std::make_shared<MpiGroup>(ranks_.split(static_cast<int>(group), static_cast<int>(order)),
                                    heartbeat_, piece_);
}

void MpiGroup::broadcast(std::span<std::byte> bytes, std::size_t from) {
  in_pieces(bytes.size(), piece_, [&](std::size_t offset, int count) {
    complete(MPI_Ibcast, bytes.data() + offset, count, MPI_BYTE, static_cast<int>(from));
  });
}

template <class T>
void MpiGroup::reduce(std::span<T> values, MPI_Op operation, Total total) const {
  const bool root = rank() == 0;
  MPI_Datatype type = mpi::get_mpi_datatype<T>();
  in_pieces(values.size(), std::min(piece_, buffered_piece) / sizeof(T),
            [&](std::size_t offset, int count) {
              T* const part = values.data() + offset;
              if (total == Total::on_root) {
                complete(MPI_Ireduce, root ? MPI_IN_PLACE : part, root ? part : nullptr, count,
                         type, operation, 0);
              } else {
                complete(total == Total::everywhere ? MPI_Iallreduce : MPI_Iexscan, MPI_IN_PLACE,
                         part, count, type, operation);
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
  auto shifted = static_cast<std::int64_t>(value ^ sign);
  complete(MPI_Iallreduce, MPI_IN_PLACE, &shifted, 1, MPI_INT64_T, MPI_MAX);
  return static_cast<std::uint64_t>(shifted) ^ sign;
}

std::size_t MpiGroup::first_rank_where(bool holds) {
  const auto vote = static_cast<int>(holds ? rank() : size());
  return static_cast<std::size_t>(
      patient_minimum(vote, std::numeric_limits<double>::infinity()).value_or(0));
}

std::optional<int> MpiGroup::patient_minimum(int value, double seconds) {
  least_ = value;
  MPI_Request request = MPI_REQUEST_NULL;
  {
    const Heartbeat::Lock held = lock();
    BOOST_MPI_CHECK_RESULT(MPI_Iallreduce,
                           (MPI_IN_PLACE, &least_, 1, MPI_INT, MPI_MIN, ranks_, &request));
  }
  const Stopwatch waited;
  heartbeat_.wait_until([&] { return is_complete(request) || waited.seconds() >= seconds; },
                        members_, true);
  return request == MPI_REQUEST_NULL ? std::optional(least_) : std::nullopt;
}

void MpiGroup::transpose(std::span<std::byte> bytes) {
  const std::vector<std::byte> out(bytes.begin(), bytes.end());
  complete(MPI_Ialltoall, out.data(), 1, MPI_BYTE, bytes.data(), 1, MPI_BYTE);
}

/// Each peer gets one message, even an empty one, or several if it takes pieces. The receiver
/// learns their sizes by probing, so none is sent ahead.
void MpiGroup::exchange(std::span<const std::size_t> peers, std::span<const Bytes> out,
                        const Room& make_room) {
  std::vector<MPI_Request> requests;
  for (std::size_t i = 0; i < peers.size(); ++i) {
    const Heartbeat::Lock held = lock();
    Bytes left = out[i];
    for (bool last = peers[i] == rank(); !last;) {
      last = left.size() <= piece_;
      const std::size_t count = std::min(left.size(), piece_);
      BOOST_MPI_CHECK_RESULT(
          MPI_Isend, (left.data(), static_cast<int>(count), MPI_BYTE, static_cast<int>(peers[i]),
                      last ? last_data_tag : data_tag, ranks_, &requests.emplace_back()));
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
      const auto has_come = [&] {
        int found = 0;
        BOOST_MPI_CHECK_RESULT(MPI_Improbe, (static_cast<int>(peers[i]), MPI_ANY_TAG, ranks_,
                                             &found, &arrival.message, &status));
        if (found != 0) MPI_Get_count(&status, MPI_BYTE, &arrival.count);
        return found != 0;
      };
      heartbeat_.wait_until(std::ref(has_come), members_);
      total += static_cast<std::size_t>(arrival.count);
    }
  }
  std::byte* const room = make_room(total).data();
  for (Arrival& arrival : arrivals) {
    const Heartbeat::Lock held = lock();
    BOOST_MPI_CHECK_RESULT(MPI_Imrecv, (room + arrival.offset, arrival.count, MPI_BYTE,
                                        &arrival.message, &requests.emplace_back()));
  }
  std::copy(own.begin(), own.end(), room + own_offset);
  for (MPI_Request& request : requests)
    heartbeat_.wait_until([&] { return is_complete(request); }, members_);
}

/// Through the root, because Open MPI's nonblocking all-gather sends from every rank to every
/// other.
void MpiGroup::gather_all(Bytes bytes, const Room& make_room) {
  std::vector<std::uint64_t> starts(size() + 1);
  starts[rank() + 1] = bytes.size();
  add(starts, Total::everywhere);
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
    std::byte* const piece = room + offset;
    complete(MPI_Igatherv, rank() == 0 ? MPI_IN_PLACE : piece + offsets[rank()], counts[rank()],
             MPI_BYTE, piece, counts.data(), offsets.data(), MPI_BYTE, 0);
    complete(MPI_Ibcast, piece, count, MPI_BYTE, 0);
  });
}

void MpiGroup::stream_to_root(Bytes items, std::size_t item_size, const Sink& sink) {
  const std::size_t piece =
      std::max<std::size_t>(std::min(piece_, buffered_piece) / item_size, 1) * item_size;
  std::uint64_t total = items.size();
  if (rank() != 0) {
    // Waiting to be asked keeps the pieces of a thousand ranks from piling up on the root.
    complete(MPI_Irecv, nullptr, 0, MPI_BYTE, 0, stream_tag);
    complete(MPI_Isend, &total, 1, MPI_UINT64_T, 0, stream_tag);
    in_pieces(total, piece, [&](std::size_t offset, int count) {
      complete(MPI_Isend, items.data() + offset, count, MPI_BYTE, 0, stream_tag);
    });
    return;
  }
  sink(items);
  Buffer<std::byte> received(piece);
  for (int peer = 1; peer < static_cast<int>(size()); ++peer) {
    complete(MPI_Isend, nullptr, 0, MPI_BYTE, peer, stream_tag);
    complete(MPI_Irecv, &total, 1, MPI_UINT64_T, peer, stream_tag);
    in_pieces(total, piece, [&](std::size_t, int count) {
      complete(MPI_Irecv, received.data(), count, MPI_BYTE, peer, stream_tag);
      sink({received.data(), static_cast<std::size_t>(count)});
    });
  }
}

void MpiGroup::send(const Message& message) {
  const Heartbeat::Lock held = heartbeat_.lock();
  heartbeat_.post(std::as_bytes(std::span(message.words)), static_cast<int>(message.rank),
                  message_tag, ranks_);
}

std::optional<Transport::Message> MpiGroup::receive() {
  const Heartbeat::Lock held = heartbeat_.lock();
  int sender = MPI_ANY_SOURCE;
  const auto bytes = take_message(sender, message_tag, ranks_);
  if (!bytes) return std::nullopt;
  Message message{static_cast<std::size_t>(sender)};
  std::ranges::copy(*bytes, std::as_writable_bytes(std::span(message.words)).begin());
  return message;
}

}  // namespace betwixt
