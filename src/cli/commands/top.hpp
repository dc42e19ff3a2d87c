#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command top_command();

}  // namespace betwixt
