#include "report/outside_tool.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "support/error.hpp"
#include "support/interruption.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

namespace fs = std::filesystem;

class ScratchFolder {
 public:
  ScratchFolder() : path_((fs::temp_directory_path() / "betwixt-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr)
      fail("cannot make a temporary folder: {}", system_message());
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string read(const std::string& name) const {
    std::ostringstream content;
    content << std::ifstream(path_ + "/" + name).rdbuf();
    return content.str();
  }

 private:
  std::string path_;
};

}  // namespace

std::optional<std::string> OutsideTool::run() const {
  allow_interruption_now();
  const ScratchFolder folder;
  for (const auto& [name, content] : files) std::ofstream(folder.path() + "/" + name) << content;
  constexpr int not_installed = 99;  // the usual 127 is also that of a program that cannot load
  // A shell enters the folder, which posix_spawn cannot do before glibc 2.29.
  std::string shell = "/bin/sh";
  std::string flag = "-c";
  std::string script = fmt::format(
      "command -v {0} >/dev/null || exit {1}\n"
      "cd \"$1\" && exec {0} {2} 2>errors",
      program, not_installed, arguments);
  std::string place = fs::absolute(folder.path()).string();
  const std::array<char*, 6> words = {shell.data(), flag.data(),  script.data(),
                                      shell.data(), place.data(), nullptr};
  pid_t child = 0;
  int status = 0;
  if (posix_spawn(&child, words[0], nullptr, nullptr, words.data(), environ) != 0 ||
      waitpid(child, &status, 0) < 0 || (WIFEXITED(status) && WEXITSTATUS(status) == not_installed))
    return std::nullopt;
  std::string written = folder.read(output);
  if (status != 0 || written.empty())
    fail("{} could not draw: {}", program, printable(trim(folder.read("errors"))));
  return written;
}

}  // namespace betwixt
