#include "cli/commands/report.hpp"

#include <filesystem>
#include <set>

#include "cli/shared_options.hpp"
#include "cli/shell_check.hpp"
#include "io/file_names.hpp"
#include "io/output_file.hpp"
#include "report/backbone_section.hpp"
#include "report/comparison_section.hpp"
#include "report/page.hpp"
#include "report/result_section.hpp"
#include "report/study_section.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void save_figures(const Page& page, const std::string& folder, bool force) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) refuse("cannot make the folder {}: {}", printable(folder), error.message());
  const auto path_of = [&](const Page::SavedFile& file) { return folder + "/" + file.name; };
  for (const Page::SavedFile& file : page.figure_files()) {
    if (!force && std::filesystem::exists(path_of(file), error))
      refuse("{} exists; choose another folder with --figures, or replace it with --force",
             printable(path_of(file)));
    check_output(path_of(file), true);
  }
  for (const Page::SavedFile& file : page.figure_files()) {
    TextOutput out(path_of(file), force);
    out.write(file.content);
    out.commit();
  }
}

void run_report(const Arguments& arguments, const Notes& notes) {
  const std::string output = arguments.text("output");
  check_ending(output, {".html", ".htm"}, "a report is HTML");
  StudioOptions drawing{!arguments.has("no-pictures"), arguments.text("graph"),
                        arguments.text("coordinates"), 0};
  arguments.exclude("coordinates", "no-pictures");
  for (const std::string& path : arguments.operands) {
    if (!is_hdf5(path)) continue;
    if (const Hdf5Reader file(path); file.format() == graph_format && !file.has("/backbone"))
      refuse("{} is a graph file; a report takes results, backbones and collected studies",
             printable(path));
    Result(path).check_is_no_source(output);
    ++drawing.pictures;
  }
  TextOutput out(output, arguments.has("force"));
  Page page(notes);
  Studio studio(drawing);
  std::vector<std::string> results;
  std::set<std::string> scored;  // the graphs, by their fingerprints
  for (const std::string& path : arguments.operands) {
    if (!is_hdf5(path)) {
      report_study(page, path);
    } else if (const Result result(path); result.is_backbone()) {
      report_backbone(page, result, studio);
    } else {
      results.push_back(path);
      // Further scores of one graph are mostly there to be compared.
      const bool brief = !result.is_of_removals() &&
                         !scored.insert(result.record().graph.text("fingerprint")).second;
      report_result(
          page, result, studio,
          [&](const Result& shells) { return estimate_behind(shells, arguments, notes); }, brief);
    }
  }
  studio.finish();
  report_comparison(page, results);
  if (arguments.has("figures"))
    save_figures(page, arguments.text("figures"), arguments.has("force"));
  out.write(page.html());
  out.commit();
  notes.note("wrote {}", printable(output));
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
