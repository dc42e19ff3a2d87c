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
  const std::string measures = arguments.text("measure");
  const std::size_t colon = measures.find(':');
  const bool edges = arguments.has("edges") ||
                     std::any_of(paths.begin(), paths.end(), [](const std::string& path) {
                       return is_hdf5(path) && Result(path).only_edges();
                     });
  std::vector<Scored> files;
  files.push_back(read_scored(paths[0], measures.substr(0, colon), edges,
                              colon == std::string::npos && !is_hdf5(paths[0]), notes));
  for (std::size_t i = 1; i < paths.size(); ++i) {
    const bool lenient = measures.empty() || (colon == std::string::npos && !is_hdf5(paths[i]));
    const std::string measure = measures.empty() ? files[0].measure : measures.substr(colon + 1);
    files.push_back(read_scored(paths[i], measure, edges, lenient, notes));
  }
  std::vector<Attributes> comparisons;
  for (std::size_t i = 0; i < (arguments.has("pairwise") ? files.size() : 1); ++i) {
    for (std::size_t j = i + 1; j < files.size(); ++j) {
      comparisons.push_back(compare(files[i], files[j], match(files[i], files[j], notes), notes));
    }
  }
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
