#include "cli/shared_options.hpp"

#include <filesystem>

#include "io/formats/formats.hpp"
#include "support/text.hpp"

namespace betwixt {

OptionGroup graph_options() {
  return {
      "Reading the graph",
      {{"format", "NAME", join(format_names(), ", ") + " (default: by the content and the name)"},
       {"columns", "A,B", "the two columns of nodes, by name or by number from 1"},
       {"sheet", "NAME|N", "the sheet of a workbook, or the matrix of a DL file"},
       {"directed", "", "read edges as arcs, whatever the file says"},
       {"undirected", "", "ignore direction, whatever the file says"},
       {"weighted", "", "use the file's weights as lengths"},
       {"weight-column", "NAME|N", "take the weights from this column or attribute"},
       {"invert-weights", "", "weights are strengths; the length is 1/weight"},
       {"min-weight", "W", "raise smaller weights to W"},
       {"drop-below", "W", "leave out the edges whose weight is at most W"},
       {"merge-edges", "HOW",
        "min, max, sum or count: the weight of a repeated edge (default: the shortest length)"},
       {"decimal", "MARK", "comma or point: whether a weight of 1,200 is 1.2 or 1200"},
       {"header", "", "the first row names the columns"},
       {"no-header", "", "the first row is an edge"},
       {"largest-component", "", "keep only the largest (weak) component"},
       {"drop-isolated", "", "drop the nodes that have no edge"}}};
}

ReadOptions read_options(const Arguments& arguments) {
  const auto either = [&](const std::string& yes, const std::string& no) {
    arguments.exclude(yes, no);
    return arguments.has(yes) || arguments.has(no) ? std::optional(arguments.has(yes))
                                                   : std::nullopt;
  };
  ReadOptions options{
      .format =
          arguments.has("format") ? std::string(format_named(arguments.text("format")).name) : "",
      .directed = either("directed", "undirected"),
      .weighted = arguments.has("weighted"),
      .weight_column = arguments.text("weight-column"),
      .invert_weights = arguments.has("invert-weights"),
      .min_weight =
          arguments.has("min-weight") ? arguments.real("min-weight", min_weight_range) : 0,
      .header = either("header", "no-header"),
      .largest_component = arguments.has("largest-component"),
      .drop_isolated = arguments.has("drop-isolated"),
      .columns = arguments.text("columns"),
      .sheet = arguments.text("sheet"),
      .merge_edges = arguments.text("merge-edges"),
      .drop_below = arguments.has("drop-below")
                        ? std::optional(arguments.real("drop-below", drop_below_range))
                        : std::nullopt,
      .decimal = arguments.text("decimal")};
  options.settle();
  return options;
}

Option output_option(const std::string& help) {
  return {"output", "FILE", help, "", 'o'};
}

Option force_option() {
  return {"force", "", "replace an existing output"};
}

Option json_option() {
  return {"json", "", "print JSON"};
}

std::string graph_name(const std::string& path) {
  if (path == "-") return "stdin";
  const std::string name = unpacked_name(path);
  // KONECT's files are named out.<network>.
  if (name.starts_with("out.") && name.size() > 8) return name.substr(4);
  return std::filesystem::path(name).stem().string();
}

}  // namespace betwixt
