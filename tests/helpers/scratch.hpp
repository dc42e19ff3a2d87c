#pragma once

#include <unistd.h>

#include <filesystem>
#include <string>

namespace betwixt::testing {

/// A folder that goes with this object. There can be one at a time in a process.
class Scratch {
 public:
  Scratch() { std::filesystem::create_directories(folder_); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  std::string operator/(const std::string& name) const { return (folder_ / name).string(); }

 private:
  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("betwixt-test-" + std::to_string(getpid()));
};

}  // namespace betwixt::testing
