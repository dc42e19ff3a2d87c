// What the user is told of ranks that have fallen silent. Any thread may call these.
#pragma once

#include "engine/failure_detector.hpp"

namespace betwixt {

void warn_of_silence(const Silence& silence);

/// For a process that is about to abort the job: it also gives up the lock on the output. `saved`
/// says what was saved, or is empty. The last line names the hosts, and jobs/long.sbatch reads it.
void report_silence(const Silence& silence, const std::string& saved);

}  // namespace betwixt
