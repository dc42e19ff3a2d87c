#include "io/text/bytes.hpp"

#include <filesystem>

#include "support/text.hpp"

namespace betwixt {

std::string unpacked_name(const std::string& path) {
  std::filesystem::path name = std::filesystem::path(path).filename();
  while (is_one_of(lower(name.extension().string()),
                   {".gz", ".bz2", ".xz", ".zst", ".zip", ".tar", ".tgz", ".tbz2", ".txz"})) {
    name = name.stem();
  }
  return name.string();
}

bool is_plain_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

}  // namespace betwixt
