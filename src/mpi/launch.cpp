#include "mpi/launch.hpp"

#include <unistd.h>

#include <boost/mpi/environment.hpp>
#include <boost/mpi/exception.hpp>
#include <cstring>

#include "mpi/abort.hpp"
#include "mpi/group.hpp"
#include "support/quantities.hpp"
#include "support/shared_memory.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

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
  MpiTransport(bool is_root, SilenceReport report) : heartbeat_(is_root, std::move(report)) {
    namespace mpi = boost::mpi;
    {
      const Heartbeat::Lock held = heartbeat_.lock();
      environment_.emplace(mpi::threading::serialized, false);
      if (mpi::environment::thread_level() < mpi::threading::serialized)
        refuse(
            "this MPI library cannot run in a process that has threads; use one built with thread "
            "support");
      heartbeat_.start();
      const mpi::communicator all;
      const auto group = [&](const mpi::communicator& ranks) {
        return std::make_shared<MpiGroup>(ranks, heartbeat_, piece_);
      };
      const mpi::communicator again(all, mpi::comm_duplicate);
      const mpi::communicator host = ranks_of_this_host(all);
      const mpi::communicator leaders = all.split(host.rank() == 0 ? 0 : 1);
      all_ = group(all);
      last_words_ = group(again);
      host_ = group(host);
      leaders_ = group(leaders);
    }
    hosts_ = Communicator(all_).sum<std::uint64_t>(host_->rank() == 0 ? 1 : 0);
  }
  ~MpiTransport() override {
    all_ = last_words_ = host_ = leaders_ = nullptr;
    try {
      heartbeat_.finish();
    } catch (const std::exception&) {
      abort_job(Status::failure);
    }
    const Heartbeat::Lock held = heartbeat_.only_lock();
    environment_.reset();
  }

  [[nodiscard]] Communicator world() { return Communicator(all_, this); }
  [[nodiscard]] std::size_t count() const override { return hosts_; }
  [[nodiscard]] std::shared_ptr<Transport> here() const override { return host_; }
  [[nodiscard]] FailureDetector& failure_detector() override { return heartbeat_; }
  void set_piece_size(std::uint64_t bytes) {
    piece_ = std::clamp<std::uint64_t>(bytes, 1, std::uint64_t{1} << 30U);
  }
  /// For a rank that has failed: whether all the others come here too, within some seconds.
  bool all_have_failed() { return last_words_->patient_minimum(0, 10).has_value(); }
  [[noreturn]] void abort(Status status) {
    const Heartbeat::Lock held = heartbeat_.only_lock();
    abort_job(status);
  }

  bool can_share(std::size_t bytes) override {
    const Communicator host(host_);
    // MPI's own buffers grow in the same folder.
    std::string path =
        host.root() ? SharedMemory::create(bytes, 4 * mebibyte * (host.size() + 1)) : "";
    host.broadcast(path);
    next_shared_ = SharedMemory::map(path, bytes);
    const bool mapped = !host.any(!next_shared_);
    // The memory lasts while it is mapped, and no kill can now leave it behind.
    if (host.root()) unlink(path.c_str());
    return mapped;
  }

  Transport::Bytes replicate(Transport::Bytes bytes, std::size_t size, bool shared) override {
    const bool leads = host_->rank() == 0;
    const std::span<std::byte> copy =
        shared ? shared_copies_.emplace_back(std::exchange(next_shared_, {}).value()).bytes()
               : std::span<std::byte>(private_copies_.emplace_back(size));
    if (shared && leads) shared_copies_.back().place_pages();
    if (all_->rank() == 0) std::memcpy(copy.data(), bytes.data(), size);
    if (leads) leaders_->broadcast(copy, 0);
    if (shared) {
      // The others wait until it is written.
      host_->first_rank_where(true);
      if (!leads) shared_copies_.back().ask_for_huge_pages();
    } else {
      host_->broadcast(copy, 0);
    }
    return copy;
  }

  void release_replicas() {
    shared_copies_.clear();
    private_copies_.clear();
  }

 private:
  Heartbeat heartbeat_;
  std::optional<boost::mpi::environment> environment_;
  std::size_t piece_ = 64 * mebibyte;
  std::shared_ptr<MpiGroup> all_;
  std::shared_ptr<MpiGroup> last_words_;  ///< used only to end a failed run
  std::shared_ptr<MpiGroup> host_;
  std::shared_ptr<MpiGroup> leaders_;  ///< the first rank of each host, or all the others
  std::uint64_t hosts_ = 0;
  std::optional<SharedMemory> next_shared_;  ///< from can_share() to replicate()
  std::vector<SharedMemory> shared_copies_;
  std::vector<Buffer<std::byte>> private_copies_;
};

void Launch::join(SilenceReport report) {
  if (launcher_.started_one()) return;
  // In both cases each rank would otherwise do the whole run on its own.
  if (!launcher_.serves_mpi) {
    refuse(
        "srun started {} tasks without MPI support, so each is 1 rank alone; use srun --mpi=pmix, "
        "or mpirun",
        launcher_.size);
  }
  transport_ = std::make_shared<MpiTransport>(is_first(), std::move(report));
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
    transport_->abort(status);
  }
}

}  // namespace betwixt
