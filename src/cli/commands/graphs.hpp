// The commands that make graph files.
#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command import_command();
Command generate_command();

}  // namespace betwixt
