#include "jobs/progress_report.hpp"

#include <unistd.h>

#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {

Progress::Progress(const Notes& notes, const Plan& plan, std::uint64_t done, std::uint64_t total)
    : notes_(notes),
      plan_(plan),
      start_(done),
      total_(total),
      terminal_(isatty(STDERR_FILENO) == 1),
      next_report_(terminal_ ? 0.5 : 2) {}

Progress::~Progress() {
  if (bar_shown_) Notes::print_passing("");
}

void Progress::update(std::uint64_t done) {
  const double seconds = watch_.seconds();
  if (!notes_.verbose() || seconds < next_report_ || done <= start_) return;
  // A log gets lines ever more rarely, down to one in ten minutes.
  next_report_ = seconds + (terminal_ ? 0.2 : std::clamp(seconds / 2, 5.0, 600.0));
  const double share = static_cast<double>(done) / static_cast<double>(total_);
  const double rate = static_cast<double>(done - start_) / seconds;
  const double items = rate * static_cast<double>(plan_.items) / static_cast<double>(plan_.units);
  const std::string state = fmt::format(
      "{:.1f}% done, {} {}s/s, {} left", 100 * share,
      items < 100 ? fmt::format("{:.2g}", items) : with_commas(static_cast<std::uint64_t>(items)),
      plan_.item, show_time(static_cast<double>(total_ - done) / rate));
  if (!terminal_) return notes_.note("{}", state);
  constexpr std::size_t bar = 20;
  const std::string filled(static_cast<std::size_t>(share * bar), '#');
  Notes::print_passing(fmt::format("[{:<{}}] {}", filled, bar, state));
  bar_shown_ = true;
}

}  // namespace betwixt
