#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command import_command();

}  // namespace betwixt
