// Weighs what a file is: by what it announces, by its name, and by the shape of its table.
#pragma once

#include "io/formats/formats.hpp"

namespace betwixt {

/// Follows the option `format`. Where two readings are plausible, the draft gets a warning.
Format choose_format(Draft& draft);

}  // namespace betwixt
