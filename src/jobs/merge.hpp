// Makes a result from the parts of a sharded run.
#pragma once

#include "jobs/run_options.hpp"

namespace betwixt {

/// Collective. Of the options it takes the output and `force`.
void merge_parts(const std::vector<std::string>& paths, RunOptions options,
                 const Communicator& world, const Notes& notes);

}  // namespace betwixt
