#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command export_command();

}  // namespace betwixt
