// Opens a user's file, through any compression, archive or workbook.
#pragma once

#include "io/text/bytes.hpp"

namespace betwixt {

/// Takes off one layer of packing after another, going by the content alone. `sheet` is the name of
/// a workbook's sheet, or its number from 1.
Input unpack(Input input, const std::string& sheet = "");

/// A file, unpacked. "-" is standard input.
Input open_input(const std::string& path, const std::string& sheet = "");

/// `content`, unpacked like a file of that name.
Input input_from_memory(const std::string& name, std::string content,
                        const std::string& sheet = "");

}  // namespace betwixt
