// Values go between ranks in pieces that an MPI count can hold.
#include "mpi/transport.hpp"

#include <mpi.h>
#include <sys/statvfs.h>

#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/all_to_all.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/mpi/exception.hpp>
#include <boost/mpi/nonblocking.hpp>
#include <boost/mpi/operations.hpp>
#include <chrono>
#include <cstring>
#include <limits>
#include <numeric>
#include <thread>

#include "support/buffer.hpp"
#include "support/error.hpp"
#include "support/quantities.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {
namespace {

namespace mpi = boost::mpi;

enum Tag : int { data_tag = 1, message_tag };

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

class Ranks final : public MpiTransport {
 public:
  Ranks() : last_words_(all_, mpi::comm_duplicate) {
    if (mpi::environment::thread_level() < mpi::threading::funneled)
      refuse(
          "this MPI library cannot run in a process that has threads; use one built with thread "
          "support");
    MPI_Comm shared = MPI_COMM_NULL;
    BOOST_MPI_CHECK_RESULT(MPI_Comm_split_type,
                           (all_, MPI_COMM_TYPE_SHARED, all_.rank(), MPI_INFO_NULL, &shared));
    host_ = mpi::communicator(shared, mpi::comm_take_ownership);
    leaders_ = all_.split(host_.rank() == 0 ? 0 : 1);
    place_ = {static_cast<std::size_t>(all_.rank()), static_cast<std::size_t>(all_.size()),
              static_cast<unsigned>(host_.size()), host_.rank() == 0 ? 1U : 0U};
    add_pieces(std::span(&place_.hosts, 1), Total::everywhere);
  }
  ~Ranks() override {
    for (MPI_Win& window : windows_) MPI_Win_free(&window);
  }

  [[nodiscard]] Place place() const override { return place_; }
  void set_piece_size(std::uint64_t bytes) override {
    piece_ = std::min<std::uint64_t>(bytes, std::uint64_t{1} << 30U);
  }

  void broadcast(std::span<std::byte> bytes, std::size_t from) override {
    broadcast_pieces(all(), bytes, static_cast<int>(from), piece_);
  }
  void add(std::span<double> values, Total total) override { add_pieces(values, total); }
  void add(std::span<std::uint64_t> values, Total total) override { add_pieces(values, total); }

  std::uint64_t max(std::uint64_t value) override {
    // Some MPI builds compare unsigned 64-bit values as signed, so these are made signed.
    constexpr std::uint64_t sign = std::uint64_t{1} << 63U;
    const auto shifted = static_cast<std::int64_t>(value ^ sign);
    return static_cast<std::uint64_t>(
               mpi::all_reduce(all(), shifted, mpi::maximum<std::int64_t>())) ^
           sign;
  }

  std::size_t first_rank_where(bool holds) override {
    const int vote = holds ? all_.rank() : all_.size();
    return static_cast<std::size_t>(
        patient_minimum(all(), vote, std::numeric_limits<double>::infinity()).value_or(0));
  }
  bool all_have_failed() override { return patient_minimum(last_words_, 0, 10).has_value(); }

  void exchange(std::span<const Bytes> out, const Room& make_room) override {
    std::vector<std::uint64_t> sending;
    sending.reserve(out.size());
    for (const Bytes bytes : out) sending.push_back(bytes.size());
    std::vector<std::uint64_t> coming = sending;
    mpi::all_to_all(all(), sending.data(), coming.data());
    std::byte* room =
        make_room(std::accumulate(coming.begin(), coming.end(), std::uint64_t{0})).data();
    std::vector<mpi::request> requests;
    for (std::size_t peer = 0; peer < place_.size; room += coming[peer++]) {
      if (peer == place_.rank) {
        std::copy(out[peer].begin(), out[peer].end(), room);
        continue;
      }
      const int other = static_cast<int>(peer);
      in_pieces(coming[peer], piece_, [&](std::size_t offset, int count) {
        requests.push_back(all_.irecv(other, data_tag, characters(room + offset), count));
      });
      in_pieces(sending[peer], piece_, [&](std::size_t offset, int count) {
        requests.push_back(
            all_.isend(other, data_tag, characters(out[peer].data() + offset), count));
      });
    }
    for (mpi::request& request : requests) request.wait();
  }

  void stream_to_root(Bytes items, std::size_t item_size, const Sink& sink) override {
    const std::size_t piece =
        std::max<std::size_t>(std::min(piece_, buffered_piece) / item_size, 1) * item_size;
    if (place_.rank != 0) {
      // Waiting to be asked keeps the pieces of a thousand ranks from piling up on the root.
      all().recv(0, data_tag);
      all_.send(0, data_tag, items.size());
      in_pieces(items.size(), piece, [&](std::size_t offset, int count) {
        all_.send(0, data_tag, characters(items.data() + offset), count);
      });
      return;
    }
    sink(items);
    Buffer<std::byte> received(piece);
    for (int peer = 1; peer < all_.size(); ++peer) {
      std::size_t total = 0;
      all().send(peer, data_tag);
      all_.recv(peer, data_tag, total);
      in_pieces(total, piece, [&](std::size_t, int count) {
        all_.recv(peer, data_tag, characters(received.data()), count);
        sink({received.data(), static_cast<std::size_t>(count)});
      });
    }
  }

  Bytes replicate(Bytes bytes) override {
    const bool root = place_.rank == 0;
    const std::size_t size = max(root ? bytes.size() : 0);
    if (size == 0) return {};
    if (max(shared_memory_holds(size) ? 0 : 1) != 0) {
      Buffer<std::byte>& copy = private_copies_.emplace_back(size);
      if (root) std::memcpy(copy.data(), bytes.data(), size);
      broadcast(copy, 0);
      return copy;
    }
    const bool leads = host_.rank() == 0;
    MPI_Win window = MPI_WIN_NULL;
    std::byte* start = nullptr;
    auto held = static_cast<MPI_Aint>(leads ? size : 0);
    int unit = 1;
    BOOST_MPI_CHECK_RESULT(MPI_Win_allocate_shared,
                           (held, unit, MPI_INFO_NULL, host_, &start, &window));
    windows_.push_back(window);
    BOOST_MPI_CHECK_RESULT(MPI_Win_shared_query, (window, 0, &held, &unit, &start));
    BOOST_MPI_CHECK_RESULT(MPI_Win_fence, (0, window));
    if (root) std::memcpy(start, bytes.data(), size);
    if (leads) broadcast_pieces(leaders_, {start, size}, 0, piece_);
    BOOST_MPI_CHECK_RESULT(MPI_Win_fence, (0, window));
    return {start, size};
  }

  void release_replicas() override {
    for (MPI_Win window : std::exchange(windows_, {}))
      BOOST_MPI_CHECK_RESULT(MPI_Win_free, (&window));
    private_copies_.clear();
  }

  void send(const Message& message) override {
    all().send(static_cast<int>(message.rank), message_tag, message.words.data(), 2);
  }

  std::optional<Message> receive() override {
    // The first probe may only bring the message in.
    auto waiting = all().iprobe(mpi::any_source, message_tag);
    if (!waiting) waiting = all_.iprobe(mpi::any_source, message_tag);
    if (!waiting) return std::nullopt;
    Message message{static_cast<std::size_t>(waiting->source())};
    all_.recv(waiting->source(), message_tag, message.words.data(), 2);
    return message;
  }

 private:
  /// Every operation starts here. A call from another thread would corrupt MPI's state, and only
  /// now and then, so it is caught in every build.
  [[nodiscard]] const mpi::communicator& all() const {
    if (std::this_thread::get_id() != main_thread_)
      throw std::logic_error("MPI was called from a worker's thread");
    return all_;
  }

  template <class T>
  void add_pieces(std::span<T> values, Total total) const {
    const bool root = place_.rank == 0;
    MPI_Datatype type = mpi::get_mpi_datatype<T>();
    // Boost's in-place forms bind a reference to MPI_IN_PLACE, which is undefined.
    in_pieces(
        values.size(), std::min(piece_, buffered_piece) / sizeof(T),
        [&](std::size_t offset, int count) {
          T* const part = values.data() + offset;
          if (total == Total::everywhere) {
            BOOST_MPI_CHECK_RESULT(MPI_Allreduce,
                                   (MPI_IN_PLACE, part, count, type, MPI_SUM, all()));
          } else if (total == Total::on_root) {
            BOOST_MPI_CHECK_RESULT(MPI_Reduce, (root ? MPI_IN_PLACE : part, root ? part : nullptr,
                                                count, type, MPI_SUM, 0, all()));
          } else {
            BOOST_MPI_CHECK_RESULT(MPI_Exscan, (MPI_IN_PLACE, part, count, type, MPI_SUM, all()));
          }
        });
  }

  /// The least of the ranks' values, or nothing if they have not all come in time. It sleeps while
  /// it waits, where MPI would spin and take a core from the rank that is still working.
  std::optional<int> patient_minimum(MPI_Comm ranks, int value, double seconds) {
    least_ = value;
    MPI_Request request = MPI_REQUEST_NULL;
    BOOST_MPI_CHECK_RESULT(MPI_Iallreduce,
                           (MPI_IN_PLACE, &least_, 1, MPI_INT, MPI_MIN, ranks, &request));
    for (const Stopwatch waited; waited.seconds() < seconds;) {
      int complete = 0;
      BOOST_MPI_CHECK_RESULT(MPI_Test, (&request, &complete, MPI_STATUS_IGNORE));
      if (complete != 0) return least_;
      if (waited.seconds() > 2e-3) std::this_thread::sleep_for(std::chrono::microseconds(100));
    }
    return std::nullopt;
  }

  std::thread::id main_thread_ = std::this_thread::get_id();
  mpi::environment environment_{mpi::threading::funneled, false};
  mpi::communicator all_;
  mpi::communicator last_words_;  ///< used only to end a failed run
  mpi::communicator host_;        ///< the ranks that share this rank's memory
  mpi::communicator leaders_;     ///< the first rank of each host, or all the others
  Place place_;
  std::size_t piece_ = 64 * mebibyte;
  std::vector<MPI_Win> windows_;
  std::vector<Buffer<std::byte>> private_copies_;  ///< where shared memory is too small
  int least_ = 0;  ///< outlives patient_minimum(), since an abandoned request may still write here
};

}  // namespace

std::unique_ptr<MpiTransport> MpiTransport::start() {
  return std::make_unique<Ranks>();
}

void MpiTransport::abort(int status) {
  mpi::environment::abort(status);
  std::abort();
}

}  // namespace betwixt
