#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command info_command();

}  // namespace betwixt
