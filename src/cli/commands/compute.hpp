// The commands that compute, and the one that merges their shards. Their flags and their help
// follow from the measures' definitions.
#pragma once

#include "cli/command.hpp"
#include "jobs/job.hpp"

namespace betwixt {

Command computing_command(const Definition& definition);
Command merge_command();

/// Refuses all that can be refused before the graph is read.
Job job_from(const Definition& definition, const Arguments& arguments, bool by_launcher);

/// Collective. `show_top` is off for the tasks of a study.
void run_computing_command(const Definition& definition, const Arguments& arguments,
                           const Launch& launch, const Terminal& terminal, bool show_top);

}  // namespace betwixt
