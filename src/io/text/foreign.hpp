// Formats that are not read, but are known well enough to say how to convert them.
#pragma once

#include <string>
#include <string_view>

#include "io/text/text_stream.hpp"

namespace betwixt {

/// Refuses the file if `start`, its first bytes, shows a binary one.
void refuse_foreign_format(const std::string& name, std::string_view start);

/// If the file is in one of the text formats, which would pass for edge lists: which, and how to
/// convert it. Otherwise nothing.
std::string unread_format(TextStream& text);

}  // namespace betwixt
