// The command that plans, runs and collects a study.
#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command study_command();

}  // namespace betwixt
