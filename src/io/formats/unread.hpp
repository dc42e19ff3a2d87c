// Text formats that are not read, and that would pass for edge lists.
#pragma once

#include <string>

#include "io/text/text_stream.hpp"

namespace betwixt {

/// If the file is in one of them: which, and how to convert it. Otherwise nothing.
std::string unread_format(TextStream& text);

}  // namespace betwixt
