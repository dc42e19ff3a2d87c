#include "mpi/launch.hpp"

#include <sys/resource.h>
#include <sys/statvfs.h>

#include <boost/mpi/environment.hpp>
#include <boost/mpi/exception.hpp>
#include <cstdlib>
#include <cstring>

#include "mpi/group.hpp"
#include "support/huge_view.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// A window is a file in a folder that is often small in containers, and one that does not fit ends
/// the run. Open MPI wants a twentieth of it to spare, and the ranks' own mailboxes grow there too.
bool shared_memory_holds(std::size_t bytes, std::size_t ranks) {
  const std::size_t needed = bytes + bytes / 19 + 4 * mebibyte * (ranks + 1);
  const char* const chosen = std::getenv("OMPI_MCA_osc_sm_backing_directory");
  struct statvfs room {};
  rlimit file_size{};
  return statvfs(chosen != nullptr ? chosen : "/dev/shm", &room) == 0 &&
         room.f_bavail * room.f_frsize >= needed && getrlimit(RLIMIT_FSIZE, &file_size) == 0 &&
         file_size.rlim_cur >= needed;
}

boost::mpi::communicator ranks_of_this_host(const boost::mpi::communicator& all) {
  MPI_Comm shared = MPI_COMM_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Comm_split_type,
                         (all, MPI_COMM_TYPE_SHARED, all.rank(), MPI_INFO_NULL, &shared));
  return {shared, boost::mpi::comm_take_ownership};
}

}  // namespace

/// The transport over MPI. It starts MPI, which ends with this object.
class MpiTransport final : public Hosts {
 public:
  MpiTransport() {
    if (boost::mpi::environment::thread_level() < boost::mpi::threading::funneled)
      refuse(
          "this MPI library cannot run in a process that has threads; use one built with thread "
          "support");
    all_->add(std::span(&hosts_, 1), Transport::Total::everywhere);
  }
  ~MpiTransport() override {
    views_.clear();
    for (MPI_Win& window : windows_) MPI_Win_free(&window);
  }

  [[nodiscard]] Communicator world() { return Communicator(all_, this); }
  [[nodiscard]] std::size_t count() const override { return hosts_; }
  [[nodiscard]] std::shared_ptr<Transport> here() const override { return host_; }
  void set_piece_size(std::uint64_t bytes) {
    piece_ = std::clamp<std::uint64_t>(bytes, 1, std::uint64_t{1} << 30U);
  }
  /// For a rank that has failed: whether all the others come here too, within some seconds.
  bool all_have_failed() { return last_words_.patient_minimum(0, 10).has_value(); }

  bool can_share(std::size_t bytes) override {
    return host_->max(shared_memory_holds(bytes, host_->size()) ? 0 : 1) == 0;
  }

  Transport::Bytes replicate(Transport::Bytes bytes, std::size_t size, bool shared) override {
    const std::span<std::byte> copy =
        shared ? views_.emplace_back(new_window(size)).bytes()
               : std::span<std::byte>(private_copies_.emplace_back(size));
    if (all_->rank() == 0) std::memcpy(copy.data(), bytes.data(), size);
    if (host_->rank() == 0) leaders_->broadcast(copy, 0);
    if (shared) {
      // The first rank has the pages joined, and the others only map them afresh.
      if (host_->rank() == 0) views_.back().ask_for_huge_pages();
      BOOST_MPI_CHECK_RESULT(MPI_Win_fence, (0, windows_.back()));
      if (host_->rank() != 0) views_.back().ask_for_huge_pages();
    } else {
      host_->broadcast(copy, 0);
    }
    return copy;
  }

  void release_replicas() {
    views_.clear();
    for (MPI_Win window : std::exchange(windows_, {}))
      BOOST_MPI_CHECK_RESULT(MPI_Win_free, (&window));
    private_copies_.clear();
  }

 private:
  std::span<std::byte> new_window(std::size_t size) {
    MPI_Win window = MPI_WIN_NULL;
    std::byte* start = nullptr;
    auto held = static_cast<MPI_Aint>(host_->rank() == 0 ? size : 0);
    int unit = 1;
    BOOST_MPI_CHECK_RESULT(MPI_Win_allocate_shared,
                           (held, unit, MPI_INFO_NULL, host_->ranks(), &start, &window));
    windows_.push_back(window);
    BOOST_MPI_CHECK_RESULT(MPI_Win_shared_query, (window, 0, &held, &unit, &start));
    BOOST_MPI_CHECK_RESULT(MPI_Win_fence, (0, window));
    return {start, size};
  }

  boost::mpi::environment environment_{boost::mpi::threading::funneled, false};
  std::size_t piece_ = 64 * mebibyte;
  std::shared_ptr<MpiGroup> all_ = std::make_shared<MpiGroup>(boost::mpi::communicator(), piece_);
  /// Used only to end a failed run.
  MpiGroup last_words_{{all_->ranks(), boost::mpi::comm_duplicate}, piece_};
  std::shared_ptr<MpiGroup> host_ =
      std::make_shared<MpiGroup>(ranks_of_this_host(all_->ranks()), piece_);
  /// The first rank of each host, or all the others.
  std::shared_ptr<Transport> leaders_ = all_->split(host_->rank() == 0 ? 0 : 1, all_->rank());
  std::uint64_t hosts_ = host_->rank() == 0 ? 1 : 0;
  std::vector<MPI_Win> windows_;
  std::vector<HugeView> views_;
  std::vector<Buffer<std::byte>> private_copies_;
};

void Launch::join() {
  if (launcher_.started_one()) return;
  // In both cases each rank would otherwise do the whole run on its own.
  if (!launcher_.serves_mpi) {
    refuse(
        "srun started {} tasks without MPI support, so each is 1 rank alone; use srun --mpi=pmix, "
        "or mpirun",
        launcher_.size);
  }
  transport_ = std::make_shared<MpiTransport>();
  const std::uint64_t found = world().size();
  if (launcher_.tells_size ? found == launcher_.size : found >= launcher_.size) return;
  refuse(
      "{} started {}{}, but MPI finds {}; use the mpirun of the MPI library that betwixt was built "
      "with, or srun with an --mpi that suits that library (srun --mpi=list names them)",
      launcher_.name, launcher_.tells_size ? "" : "at least ", counted(launcher_.size, "rank"),
      found);
}

Communicator Launch::world() const {
  return transport_ ? transport_->world() : Communicator();
}

void Launch::set_piece_size(std::uint64_t bytes) const {
  if (transport_) transport_->set_piece_size(bytes);
}

void Launch::release_replicas() const {
  if (transport_) transport_->release_replicas();
}

void Launch::end_with(Status status, const std::function<void()>& tell) const {
  // After Ctrl-C, mpirun leaves the ranks only about a second.
  if (world().root()) tell();
  if (world().size() == 1) return;
  if (status == Status::stopped) {
    // All ranks stop together, however late one is. Launchers kill the rest once one has exited.
    world().together([] {});
  } else if (!transport_->all_have_failed()) {
    if (!world().root()) tell();
    boost::mpi::environment::abort(static_cast<int>(status));
    std::abort();
  }
}

}  // namespace betwixt
