// Starting, agreeing on errors, and ending.
#include "engine/communicator.hpp"

#include <chrono>
#include <cstdlib>
#include <limits>
#include <optional>
#include <thread>

#include "mpi/ranks.hpp"
#include "support/notes.hpp"
#include "support/stopwatch.hpp"

namespace betwixt {
namespace {

bool started_by_launcher() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr ||
         std::getenv("PMI_RANK") != nullptr;
}

/// The least of the ranks' values, or nothing if they have not all come in time. It sleeps while it
/// waits, where MPI would spin and take a core from the rank that is still working.
std::optional<int> patient_minimum(MPI_Comm ranks, int value, double seconds) {
  static int least = 0;  // an abandoned request may still write here
  least = value;
  MPI_Request request = MPI_REQUEST_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Iallreduce,
                         (MPI_IN_PLACE, &least, 1, MPI_INT, MPI_MIN, ranks, &request));
  for (const Stopwatch waited; waited.seconds() < seconds;) {
    int complete = 0;
    BOOST_MPI_CHECK_RESULT(MPI_Test, (&request, &complete, MPI_STATUS_IGNORE));
    if (complete != 0) return least;
    if (waited.seconds() > 2e-3) std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
  return std::nullopt;
}

}  // namespace

World::Mpi::Mpi() : last_words(all, boost::mpi::comm_duplicate) {
  MPI_Comm shared = MPI_COMM_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Comm_split_type,
                         (all, MPI_COMM_TYPE_SHARED, all.rank(), MPI_INFO_NULL, &shared));
  host = boost::mpi::communicator(shared, boost::mpi::comm_take_ownership);
  leaders = all.split(host.rank() == 0 ? 0 : 1);
}

World::Mpi::~Mpi() {
  for (MPI_Win& window : windows) MPI_Win_free(&window);
}

World World::launched() {
  World world;
  if (!started_by_launcher()) {
    // Each task would otherwise do the whole run on its own.
    const char* const tasks = std::getenv("SLURM_STEP_NUM_TASKS");
    if (tasks != nullptr && std::string_view(tasks) != "1" &&
        std::getenv("SLURM_PTY_PORT") == nullptr) {
      refuse("srun started {} tasks without MPI support; use srun --mpi=pmix, or mpirun", tasks);
    }
    return world;
  }
  world.mpi_ = std::make_shared<Mpi>();
  world.rank_ = static_cast<std::size_t>(world.mpi_->all.rank());
  world.size_ = static_cast<std::size_t>(world.mpi_->all.size());
  world.ranks_on_host_ = static_cast<unsigned>(world.mpi_->host.size());
  world.hosts_ = world.sum<std::uint64_t>(world.mpi_->host.rank() == 0 ? 1 : 0);
  return world;
}

void World::release_replicas() const {
  if (!mpi_) return;
  for (MPI_Win window : std::exchange(mpi_->windows, {}))
    BOOST_MPI_CHECK_RESULT(MPI_Win_free, (&window));
  mpi_->private_copies.clear();
}

void World::set_piece_size(std::uint64_t bytes) {
  piece_ = std::min<std::uint64_t>(bytes, std::uint64_t{1} << 30U);
}

void World::together(const std::function<void()>& work) const {
  if (size_ == 1) return work();
  Status status = Status::done;
  std::string message;
  try {
    work();
  } catch (const std::exception&) {
    const Error error = current_error();
    status = error.status();
    message = error.what();
  }
  const int vote = static_cast<int>(status == Status::done ? size_ : rank_);
  const auto first = static_cast<std::size_t>(
      patient_minimum(mpi_->all, vote, std::numeric_limits<double>::infinity()).value_or(0));
  if (first == size_) return;
  broadcast_bytes(std::as_writable_bytes(std::span(&status, 1)), first);
  broadcast(message, first);
  throw Error(status, message);
}

void World::on_root(const std::function<void()>& work) const {
  together([&] {
    if (root()) work();
  });
}

int World::report(const Error& error) const {
  constexpr double patience = 10;
  const int status = static_cast<int>(error.status());
  const bool unanimous = size_ == 1 || patient_minimum(mpi_->last_words, 0, patience).has_value();
  if (root() || !unanimous) {
    Notes::print(error.status() == Status::stopped ? "" : "error: ", error.what());
  }
  if (!unanimous) boost::mpi::environment::abort(status);
  return status;
}

}  // namespace betwixt
