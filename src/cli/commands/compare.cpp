#include "cli/commands/compare.hpp"

#include "analysis/compare.hpp"

#include "cli/json.hpp"
#include "cli/shared_options.hpp"
#include "io/hdf5/result_file.hpp"
#include "io/read_scores.hpp"
#include "report/analysis_tables.hpp"
#include "report/text_table.hpp"

namespace betwixt {
namespace {

void run_compare(const Arguments& arguments, const Notes& notes) {
  const std::vector<std::string>& paths = arguments.operands;
  const bool edges = arguments.has("edges") ||
                     std::any_of(paths.begin(), paths.end(), [](const std::string& path) {
                       return is_hdf5(path) && open_result(path).only_edges();
                     });
  const ColumnChoice choice = ColumnChoice::parse(arguments.text("measure"), edges);
  std::vector<Scored> files;
  files.reserve(paths.size());
  for (const std::string& path : paths)
    files.push_back(choice.read(path, notes, files.empty() ? nullptr : files.data()));
  const std::vector<Attributes> comparisons = compare_all(files, arguments.has("pairwise"), notes);
  if (arguments.has("json")) return print_json({.tables = {{"comparisons", comparisons}}});
  print(comparison_table(comparisons).plain());
}

}  // namespace

Command compare_command() {
  return {"compare",
          "REFERENCE OTHER...",
          "Measure how well results agree. Each file is a result, or a CSV of labels and scores "
          "from another tool",
          {{"Options",
            {{"measure", "NAME[:NAME]",
              "the measure, or the reference's and the others' (default: the reference's first, "
              "or each file's own first)"},
             {"edges", "", "compare edges"},
             {"pairwise", "", "compare every file with every other"},
             json_option()}}},
          "betwixt compare exact.h5 sampled.h5 walks.h5",
          run_compare};
}

}  // namespace betwixt
