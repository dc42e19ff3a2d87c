// The commands that go from scores to findings.
#pragma once

#include "cli/command.hpp"

namespace betwixt {

Command compare_command();
Command scaling_command();
Command backbone_command();
Command report_command();

}  // namespace betwixt
