// How well the first rows of a table fit a kind other than an edge list.
#pragma once

#include <cstdint>

namespace betwixt {

enum class Evidence : std::uint8_t {
  none,
  some,    ///< it is read as an edge list, with a warning
  likely,  ///< it is read as this kind, with a warning
  clear,
};

}  // namespace betwixt
