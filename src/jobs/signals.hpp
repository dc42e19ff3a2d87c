// Requests to stop. A handler only sets a flag, which the runner looks at between units.
#pragma once

#include <cstdint>

namespace betwixt {

/// The ranks go by the last that any of them has.
enum class StopCause : std::uint64_t { none, time, sigusr1, sigterm, sigint };

/// From now on SIGUSR1 is a request to stop, and a file size limit is a write error. SIGTERM and
/// SIGINT end the process at once, since there is no work to save yet, and remove its lock.
void catch_early_signals();

/// From now on SIGTERM and the first SIGINT are requests to stop too.
void catch_termination();

/// The signal that asked this process to stop, or none.
StopCause signal_received();

}  // namespace betwixt
