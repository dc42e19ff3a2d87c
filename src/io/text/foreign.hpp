// Binary formats that are not read, but are known well enough to say how to convert them.
#pragma once

#include <string>
#include <string_view>

namespace betwixt {

/// Refuses the file if `start`, its first bytes, shows such a format.
void refuse_foreign_format(const std::string& name, std::string_view start);

}  // namespace betwixt
