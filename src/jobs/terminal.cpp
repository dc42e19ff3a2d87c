#include "jobs/terminal.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <csignal>
#include <cstdio>

namespace betwixt {
namespace {

constexpr std::string_view erase_line = "\r\033[K";

bool passing_line_shown = false;

/// A standard error that nobody reads must not end a run, by an error or by SIGPIPE.
void write_to_stderr(const std::string& text) {
  const auto before = std::signal(SIGPIPE, SIG_IGN);
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
  static_cast<void>(std::signal(SIGPIPE, before));
}

}  // namespace

Notes Terminal::notes() const {
  if (level_ == Level::none) return {};
  return Notes([all = verbose()](Notes::Kind kind, const std::string& message) {
    if (kind == Notes::Kind::warning) return print("warning: ", message);
    if (all) print("", message);
  });
}

void Terminal::print(std::string_view kind, std::string_view message) {
  const bool erase = std::exchange(passing_line_shown, false);
  write_to_stderr(
      fmt::format("{}betwixt: {}{}\n", erase ? erase_line : "", kind, spelled_as_flags(message)));
}

void Terminal::print_passing(std::string_view line) {
  passing_line_shown = !line.empty();
  write_to_stderr(fmt::format("{}{}", erase_line, line));
}

void occupy_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // It is opened the wrong way round, so that using it still fails.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace betwixt
