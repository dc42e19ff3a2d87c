// The commands that give what a file holds, to people or to other tools.
#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command info_command();
Command top_command();
Command export_command();

}  // namespace betwixt
