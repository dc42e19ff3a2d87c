// The help texts, made from the commands' own declarations.
#pragma once

#include "cli/command.hpp"

namespace betwixt {

std::string overview(std::span<const Command> commands);
std::string help(const Command& command);

}  // namespace betwixt
