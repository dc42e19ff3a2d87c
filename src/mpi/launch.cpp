#include "mpi/launch.hpp"

#include <cstdlib>
#include <string_view>

namespace betwixt {

void Launch::join() {
  for (const char* const name : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"}) {
    if (std::getenv(name) == nullptr) continue;
    transport_ = MpiTransport::start();
    return;
  }
  // Each task would otherwise do the whole run on its own.
  const char* const tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  if (tasks != nullptr && std::string_view(tasks) != "1" &&
      std::getenv("SLURM_PTY_PORT") == nullptr) {
    refuse("srun started {} tasks without MPI support; use srun --mpi=pmix, or mpirun", tasks);
  }
}

void Launch::set_piece_size(std::uint64_t bytes) const {
  if (transport_) transport_->set_piece_size(bytes);
}

void Launch::release_replicas() const {
  if (transport_) transport_->release_replicas();
}

void Launch::end_with(int status, const std::function<void()>& tell) const {
  const bool unanimous = world().size() == 1 || transport_->all_have_failed();
  if (world().root() || !unanimous) tell();
  if (!unanimous) MpiTransport::abort(status);
}

}  // namespace betwixt
