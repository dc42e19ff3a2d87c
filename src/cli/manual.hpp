// The man page and the bash completion, made from the commands' own declarations.
#pragma once

#include <string>

namespace betwixt {

std::string man_page();
std::string bash_completion();

}  // namespace betwixt
