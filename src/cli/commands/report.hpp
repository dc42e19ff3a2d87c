#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command report_command();

}  // namespace betwixt
