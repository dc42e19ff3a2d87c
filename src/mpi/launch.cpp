#include "mpi/launch.hpp"

#include "support/text.hpp"

namespace betwixt {

void Launch::join() {
  if (launcher_.started_one()) return;
  // In both cases each rank would otherwise do the whole run on its own.
  if (!launcher_.serves_mpi) {
    refuse(
        "srun started {} tasks without MPI support, so each is 1 rank alone; use srun --mpi=pmix, "
        "or mpirun",
        launcher_.size);
  }
  transport_ = MpiTransport::start();
  const std::uint64_t found = world().size();
  if (launcher_.tells_size ? found == launcher_.size : found >= launcher_.size) return;
  refuse(
      "{} started {}{}, but MPI finds {}; use the mpirun of the MPI library that betwixt was built "
      "with, or srun with an --mpi that suits that library (srun --mpi=list names them)",
      launcher_.name, launcher_.tells_size ? "" : "at least ", counted(launcher_.size, "rank"),
      found);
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
    MpiTransport::abort(static_cast<int>(status));
  }
}

}  // namespace betwixt
