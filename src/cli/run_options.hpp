// The flags that say how to run a measure.
#pragma once

#include "cli/arguments.hpp"
#include "jobs/run_options.hpp"

namespace betwixt {

OptionGroup run_flags();

RunOptions run_options(const Arguments& arguments, const std::string& command, bool by_launcher);

}  // namespace betwixt
