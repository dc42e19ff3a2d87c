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

std::vector<ListedLabel> list_labels(TextStream& text, std::string& heading) {
  std::vector<ListedLabel> labels;
  Row row;
  for (bool in_body = false; const auto line = text.line();) {
    if (bare(*line).empty() || is_filler_line(*line)) continue;
    ListedLabel label{text.line_number, std::string(trim(*line)), "", has_comment_mark(*line)};
    if (!label.optional) {
      // The first cell of a row, as a spreadsheet or `betwixt export` saves it.
      row.read(line->substr(line->find_first_not_of(",; \t")), text, any_delimiter);
      label.cell = row[0];
      const bool header =
          is_one_of(column_key(label.cell),
                    {"label", "labels", "node", "nodes", "id", "ids", "nodeid", "name", "names",
                     "nodename", "source", "sources", "target", "targets"});
      // Whatever stands above a header is a title.
      if (header && !in_body && labels.size() <= 3) {
        for (ListedLabel& above : labels) above.optional = true;
        label.optional = in_body = true;
        // An export has the names beside the labels.
        heading = column_key(row[1]) == "name" ? "id" : label.cell;
        if (lower(heading).ends_with('s')) heading.pop_back();
      }
    }
    labels.push_back(std::move(label));
  }
  return labels;
}

}  // namespace

std::vector<Node> read_label_list(Input input, const NodeFinder& finder, const Notes& notes) {
  TextStream text(std::move(input));
  std::string heading;
  const std::vector<ListedLabel> labels = list_labels(text, heading);
  NameVote vote(finder);
  for (const ListedLabel& label : labels) {
    if (!label.optional) vote.add(finder.knows(label.whole) ? label.whole : label.cell, label.line);
  }
  Remarks remarks;
  const bool names_first = vote.goes_by_name(heading, remarks);
  if (names_first) remarks.note("its nodes were read by name");
  std::vector<Node> nodes;
  for (const ListedLabel& label : labels) {
    // The most literal reading comes first.
    std::optional<Node> labelled = finder.labels().find(label.whole);
    if (!labelled) labelled = finder.by_label(label.cell);
    std::optional<Node> named = finder.by_name(label.whole);
    if (!named) named = finder.by_name(label.cell);
    if (label.optional && !names_first) named.reset();
    const std::optional<Node> v = (names_first && named) || !labelled ? named : labelled;
    text.line_number = label.line;
    if (v == no_node)
      text.reject("several nodes have the name {}; give its label", excerpt(label.whole));
    if (!v && !label.optional) {
      text.reject("the graph has no node {}; the file should have one label on each line",
                  excerpt(label.whole));
    }
    if (!v) continue;
    nodes.push_back(*v);
    // Where names are numbers too, a stray one may be meant for another node.
    if (labelled && named && labelled != named && !names_first && heading.empty() &&
        remarks.warnings.empty())
      remarks.warn(
          "{} on line {} was read as a label, and is another node's name. A header id or name "
          "settles it",
          excerpt(label.whole), label.line);
  }
  remarks.tell(text.name(), notes);
  if (nodes.empty()) refuse("{} lists no nodes", text.name());
  return nodes;
}

}  // namespace betwixt
