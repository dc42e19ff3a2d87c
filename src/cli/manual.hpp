// The man page and the bash completion, made from the commands' own declarations.
#pragma once

#include "cli/command.hpp"

namespace betwixt {

std::string man_page(std::span<const Command> commands);
std::string bash_completion(std::span<const Command> commands);

}  // namespace betwixt
