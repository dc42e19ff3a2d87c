// Requests to stop. A handler only sets a flag, which the runner looks at between units.
#pragma once

#include <string_view>

namespace betwixt {

/// From now on SIGUSR1 is a request to stop, and a file size limit is a write error. SIGTERM and
/// SIGINT end the process at once, since there is no work to save yet, and remove its lock.
void catch_early_signals();

/// From now on SIGTERM and the first SIGINT are requests to stop too.
void catch_termination();

/// The name of the signal that asked this process to stop, or nothing.
std::string_view stop_signal();

}  // namespace betwixt
