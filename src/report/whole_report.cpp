#include "report/whole_report.hpp"

#include <filesystem>
#include <set>

#include "io/file_names.hpp"
#include "io/output_file.hpp"
#include "report/comparison_section.hpp"
#include "report/result_section.hpp"
#include "report/study_section.hpp"
#include "support/error.hpp"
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
      refuse("{} exists; choose another folder with `figures`, or replace it with `force`",
             printable(path_of(file)));
    check_output(path_of(file), true);
  }
  for (const Page::SavedFile& file : page.figure_files()) {
    TextOutput out(path_of(file), force);
    out.write(file.content);
    out.commit();
  }
}

}  // namespace

void write_report(const std::vector<std::string>& paths, const ReportOptions& options,
                  const ShellCheck& check, const Notes& notes) {
  const std::string& output = options.output;
  check_ending(output, {".html", ".htm"}, "a report is HTML");
  std::size_t pictures = 0;
  for (const std::string& path : paths) {
    if (!is_hdf5(path)) continue;
    if (const Hdf5Reader file(path); file.format() == graph_format && !file.has("/backbone"))
      refuse("{} is a graph file; a report takes results, backbones and collected studies",
             printable(path));
    check_is_no_source(open_result(path), output);
    ++pictures;
  }
  TextOutput out(output, options.replace);
  Page page(notes);
  FigureBuilder figure_builder(options, pictures);
  std::vector<Result> results;
  std::set<std::string> scored;  // the graphs, by their fingerprints
  for (const std::string& path : paths) {
    if (!is_hdf5(path)) {
      report_study(page, path);
    } else if (Result result = open_result(path); result.is_backbone()) {
      report_backbone(page, result, figure_builder);
    } else {
      // Further scores of one graph are mostly there to be compared.
      const bool brief = !result.record.is_of_removals() &&
                         !scored.insert(result.record.graph.text("fingerprint")).second;
      report_result(page, result, figure_builder, check, brief);
      results.push_back(std::move(result));
    }
  }
  figure_builder.finish();
  report_comparison(page, std::move(results));
  if (!options.figures.empty()) save_figures(page, options.figures, options.replace);
  out.write(page.html());
  out.commit();
}

}  // namespace betwixt
