// Streams in gzip, bzip2, xz and zstd.
#pragma once

#include <string_view>

#include "io/text/bytes.hpp"

namespace betwixt {

/// If `start`, the first bytes of the input, shows it to be compressed, makes it give what it
/// unpacks to and returns true.
bool decompress(Input& input, std::string_view start);

}  // namespace betwixt
