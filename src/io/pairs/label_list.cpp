#include "io/pairs/label_list.hpp"

#include "io/formats/formats.hpp"
#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

struct ListedLabel {
  std::uint64_t line = 0;
  std::string whole;
  std::string cell;       ///< its first, unless it is a comment
  bool optional = false;  ///< a comment or a header, unless it is a label
};

std::vector<ListedLabel> list_labels(TextStream& text) {
  std::vector<ListedLabel> labels;
  Row row;
  for (bool in_body = false; const auto line = text.line();) {
    if (bare(*line).empty() || is_filler_line(*line)) continue;
    ListedLabel label{text.line_number, std::string(trim(*line)), "", has_comment_mark(*line)};
    if (!label.optional) {
      // The first cell of a row, as a spreadsheet or `betwixt export` saves it.
      row.read(line->substr(line->find_first_not_of(",; \t")), text, any_delimiter);
      label.cell = row[0];
      const bool header = is_one_of(column_key(label.cell),
                                    {"label", "labels", "node", "nodes", "id", "ids", "nodeid",
                                     "name", "source", "sources", "target", "targets"});
      // Whatever stands above a header is a title.
      if (header && !in_body && labels.size() <= 3) {
        for (ListedLabel& above : labels) above.optional = true;
        label.optional = in_body = true;
      }
    }
    labels.push_back(std::move(label));
  }
  return labels;
}

}  // namespace

std::vector<Node> read_label_list(Input input, const NodeFinder& finder) {
  TextStream text(std::move(input));
  std::vector<Node> nodes;
  for (const ListedLabel& label : list_labels(text)) {
    // The most literal reading comes first.
    std::optional<Node> v = finder.labels().find(label.whole);
    if (!v) v = finder.by_label(label.cell);
    if (!v && !label.optional) v = finder.by_name(label.cell);
    if (v && *v != no_node) {
      nodes.push_back(*v);
    } else if (!label.optional) {
      text.line_number = label.line;
      text.reject("the graph has no node {}; the file should have one label on each line",
                  excerpt(label.whole));
    }
  }
  if (nodes.empty()) refuse("{} lists no nodes", text.name());
  return nodes;
}

}  // namespace betwixt
