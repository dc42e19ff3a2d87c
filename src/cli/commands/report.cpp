#include "cli/commands/report.hpp"

#include "cli/shared_options.hpp"
#include "cli/shell_check.hpp"
#include "report/whole_report.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void run_report(const Arguments& arguments, const Notes& notes) {
  arguments.exclude("coordinates", "no-pictures");
  const ReportOptions options{.output = arguments.text("output"),
                              .replace = arguments.has("force"),
                              .pictures = !arguments.has("no-pictures"),
                              .figures = arguments.text("figures"),
                              .graph = arguments.text("graph"),
                              .coordinates = arguments.text("coordinates")};
  write_report(
      arguments.operands, options,
      [&](const Result& shells) { return estimate_behind(shells, arguments, notes); }, notes);
  notes.note("wrote {}", printable(options.output));
}

}  // namespace

Command report_command() {
  return {
      "report",
      "FILE... -o FILE.html",
      "Make one offline HTML page of findings, pictures of the network, tables and plots. It takes "
      "results, backbone files and "
      "collected studies",
      {{"Options",
        {{"output", "FILE", "the page", "report.html", 'o'},
         {"figures", "DIR",
          "also save each figure as SVG, and a plot with its data and its gnuplot script"},
         {"coordinates", "FILE", "a table of label, x and y, for a map of a graph that has none"},
         {"no-pictures", "", "draw no picture of the network, which reads the graph again"},
         force_option()}},
       shell_check_options()},
      "betwixt report network.shells.h5 backbone.h5 -o report.html",
      run_report};
}

}  // namespace betwixt
