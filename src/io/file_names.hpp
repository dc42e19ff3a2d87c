// The names of files, and what their endings promise. No file gets other contents unnoticed.
#pragma once

#include <initializer_list>
#include <string>

#include "support/notes.hpp"

namespace betwixt {

/// Without its folder, and printable.
std::string file_title(const std::string& path);

/// In lower case, with its dot, and from before any .gz.
std::string ending_of(const std::string& path);

/// Refuses a name that stands for a known kind of file other than these `endings`. `writes` is a
/// clause that says what is written.
void check_ending(const std::string& path, std::initializer_list<std::string_view> endings,
                  std::string_view writes);

/// For an HDF5 file, `what` in words, which has always taken any name.
void warn_of_ending(const std::string& path, std::string_view what, const Notes& notes);

}  // namespace betwixt
