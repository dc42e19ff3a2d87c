#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command scaling_command();

}  // namespace betwixt
