#include "cli/commands/report.hpp"

#include <filesystem>

#include "cli/shared_options.hpp"
#include "cli/shell_check.hpp"
#include "io/hdf5/reader.hpp"
#include "io/output_file.hpp"
#include "report/backbone_section.hpp"
#include "report/comparison_section.hpp"
#include "report/page.hpp"
#include "report/result_section.hpp"
#include "report/study_section.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::vector<std::string> option_names() {
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    for (const OptionGroup& group : command.groups) {
      for (const Option& option : group.options) names.push_back(option.name);
    }
  }
  return names;
}

void save_figures(const Page& page, const std::string& folder, bool force) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) refuse("cannot make the folder {}: {}", printable(folder), error.message());
  const auto path_of = [&](const Page::SavedFile& file) { return folder + "/" + file.name; };
  for (const Page::SavedFile& file : page.figure_files()) check_output(path_of(file), force);
  for (const Page::SavedFile& file : page.figure_files()) {
    TextOutput out(path_of(file), force);
    out.write(file.content);
    out.commit();
  }
}

void run_report(const Arguments& arguments, const Notes& notes) {
  const std::string output = arguments.text("output");

  for (const std::string& path : arguments.operands) {
    if (is_hdf5(path)) check_distinct(output, Hdf5Reader(path).attributes("/graph").text("source"));
  }
  check_distinct(output, arguments.text("graph"));
  TextOutput out(output, arguments.has("force"));
  Page page;
  std::vector<std::string> results;
  for (const std::string& path : arguments.operands) {
    if (!is_hdf5(path)) {
      report_study(page, path, option_names());
    } else if (Hdf5Reader(path).format() == graph_format) {
      report_backbone(page, path);
    } else {
      results.push_back(path);
      report_result(page, path, results.size(), [&](const Result& shells) {
        return estimate_behind(shells, arguments, notes);
      });
    }
  }
  if (results.size() > 1) report_comparison(page, results, notes);
  if (arguments.has("figures"))
    save_figures(page, arguments.text("figures"), arguments.has("force"));
  out.write(page.html());
  out.commit();
  if (page.lacks_gnuplot()) notes.warn("the report has only tables: {}", gnuplot_advice);
  notes.note("wrote {}", printable(output));
}

}  // namespace

Command report_command() {
  return {
      "report",
      "FILE... -o FILE.html",
      "Make one offline HTML page of tables and figures. It takes results, backbone files and "
      "collected studies",
      {{"Options",
        {{"output", "FILE", "the page", "report.html", 'o'},
         {"figures", "DIR", "also save each figure as SVG, with its data and its gnuplot script"},
         force_option()}},
       shell_check_options()},
      "betwixt report network.shells.h5 backbone.h5 -o report.html",
      run_report};
}

}  // namespace betwixt
