#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command merge_command();

}  // namespace betwixt
