#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command generate_command();

}  // namespace betwixt
