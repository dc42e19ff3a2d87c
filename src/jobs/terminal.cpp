#include "jobs/terminal.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>

#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::string_view erase_line = "\r\033[K";

std::atomic<bool> passing_line_shown = false;

/// A standard error that nobody reads must not end a run, by an error or by SIGPIPE.
void write_to_stderr(const std::string& text) {
  const auto before = std::signal(SIGPIPE, SIG_IGN);
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
  static_cast<void>(std::signal(SIGPIPE, before));
}

/// Shows a line that the next one, or the next message, replaces.
void print_passing(std::string_view line) {
  passing_line_shown = !line.empty();
  write_to_stderr(fmt::format("{}{}", erase_line, line));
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
  const bool erase = passing_line_shown.exchange(false);
  write_to_stderr(
      fmt::format("{}betwixt: {}{}\n", erase ? erase_line : "", kind, spelled_as_flags(message)));
}

void occupy_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // It is opened the wrong way round, so that using it still fails.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

ProgressReport::ProgressReport(const Terminal& terminal, const Measure& measure, double done,
                               std::uint64_t total)
    : terminal_(terminal),
      measure_(measure),
      start_(done),
      total_(static_cast<double>(total)),
      interactive_(isatty(STDERR_FILENO) == 1),
      next_report_(interactive_ ? 0.5 : 2) {}

ProgressReport::~ProgressReport() {
  if (bar_shown_) print_passing("");
}

void ProgressReport::update(double done) {
  const double seconds = watch_.seconds();
  if (!terminal_.verbose() || seconds < next_report_ || done <= start_) return;
  // A log gets lines ever more rarely, down to one in ten minutes.
  next_report_ = seconds + (interactive_ ? 0.2 : std::clamp(seconds / 2, 5.0, 600.0));
  const double fraction = done / total_;
  const double rate = (done - start_) / seconds;
  const double items = rate * static_cast<double>(measure_.units.items) /
                       static_cast<double>(measure_.units.count());
  const std::string state = fmt::format(
      "{:.1f}% done, {} {}s/s, {} left{}", 100 * fraction,
      items < 100 ? fmt::format("{:.2g}", items) : with_commas(static_cast<std::uint64_t>(items)),
      measure_.item, show_time((total_ - done) / rate),
      measure_.why_sooner.empty() ? "" : " at this pace");
  if (!interactive_) return Terminal::print("", state);
  constexpr std::size_t bar = 20;
  const std::string filled(static_cast<std::size_t>(fraction * bar), '#');
  print_passing(fmt::format("[{:<{}}] {}", filled, bar, state));
  bar_shown_ = true;
}

}  // namespace betwixt
