// The check of a result of `shells` against an estimate on its graph, for `scaling` and `report`.
#pragma once

#include "cli/arguments.hpp"
#include "io/hdf5/result_file.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// --graph, --no-check and --threads.
OptionGroup shell_check_options();

/// A graph that is gone or has changed gets a note and gives nothing, unless --graph names it.
std::optional<FullEstimate> estimate_behind(const Result& shells, const Arguments& arguments,
                                            const Notes& notes);

}  // namespace betwixt
