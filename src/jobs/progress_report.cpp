#include "jobs/progress_report.hpp"

#include <unistd.h>

#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {

ProgressReport::ProgressReport(const Terminal& terminal, const Measure& measure, double done,
                               std::uint64_t total)
    : terminal_(terminal),
      measure_(measure),
      start_(done),
      total_(static_cast<double>(total)),
      interactive_(isatty(STDERR_FILENO) == 1),
      next_report_(interactive_ ? 0.5 : 2) {}

ProgressReport::~ProgressReport() {
  if (bar_shown_) Terminal::print_passing("");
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
  Terminal::print_passing(fmt::format("[{:<{}}] {}", filled, bar, state));
  bar_shown_ = true;
}

}  // namespace betwixt
