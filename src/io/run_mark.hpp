// The ending of a temporary file's name, which tells the run that made it: the host, the process
// and, under Slurm, the job and which of its starts.
#pragma once

#include <string>
#include <string_view>

namespace betwixt {

std::string own_run_mark();

bool is_of_this_host(std::string_view mark);
/// Whether the run was this Slurm job before a requeue, and so is over on whichever host it was.
bool is_of_earlier_start(std::string_view mark);

}  // namespace betwixt
