#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command study_command();

}  // namespace betwixt
