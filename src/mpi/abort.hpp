// Ends a job whose ranks cannot all agree to end.
#pragma once

#include "support/error.hpp"

namespace betwixt {

/// Has the launcher kill all ranks, and exit with `status`. If the launcher does not answer, at
/// least this process exits.
[[noreturn]] void abort_job(Status status);

/// Open MPI's mpirun waits for its daemon on every host, even after an abort. With a host that is
/// frozen or cut off it would never exit. If mpirun is the parent of this process, this has it
/// killed if it is still there after about ten seconds.
void end_stuck_mpirun();

}  // namespace betwixt
