#include "support/notes.hpp"

#include <atomic>
#include <cstdio>
#include <string>

namespace betwixt {
namespace {

constexpr std::string_view erase_line = "\r\033[K";

std::atomic<bool>& passing_line_shown() {
  static std::atomic<bool> shown = false;
  return shown;
}

// A closed standard error must not end a run, so the outcome is ignored.
void write_to_stderr(const std::string& text) {
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

}  // namespace

void Notes::print(std::string_view kind, std::string_view message) {
  const bool erase = passing_line_shown().exchange(false);
  write_to_stderr(fmt::format("{}betwixt: {}{}\n", erase ? erase_line : "", kind, message));
}

void Notes::print_passing(std::string_view line) {
  passing_line_shown() = !line.empty();
  write_to_stderr(fmt::format("{}{}", erase_line, line));
}

}  // namespace betwixt
