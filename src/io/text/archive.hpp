// The graph in a zip or tar archive, and the tables that go with it.
#pragma once

#include <string_view>

#include "io/text/bytes.hpp"

namespace betwixt {

/// These go by the first 512 bytes.
bool is_zip(std::string_view start);
bool is_tar(std::string_view start);

/// Makes the input give the archive's one graph. The archive is read once, from front to back, so
/// a second graph is refused only where the first one ends. Its side tables may still be packed.
void enter_archive(Input& input);

}  // namespace betwixt
