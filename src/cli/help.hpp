// The help texts, the man page and the bash completion, made from the commands' own declarations.
#pragma once

#include "cli/command.hpp"

namespace betwixt {

std::string overview(std::span<const Command> commands);
std::string help(const Command& command);
std::string man_page(std::span<const Command> commands);
std::string bash_completion(std::span<const Command> commands);

}  // namespace betwixt
