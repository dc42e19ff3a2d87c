// From a command line to the command that it names.
#pragma once

#include "cli/command.hpp"

namespace betwixt {

/// Whether the command line `words` is work for all ranks. Any other, right or wrong, is left to
/// the first. It does not parse them: that can fail on one rank alone, which then needs MPI to say
/// so.
bool needs_ranks(const std::vector<std::string>& words);
/// Runs the command line `words`, which starts with the command's name.
void run_command_line(const std::vector<std::string>& words, const Launch& launch);

}  // namespace betwixt
