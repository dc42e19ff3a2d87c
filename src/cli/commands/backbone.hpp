#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command backbone_command();

}  // namespace betwixt
