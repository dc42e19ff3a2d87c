#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command compare_command();

}  // namespace betwixt
