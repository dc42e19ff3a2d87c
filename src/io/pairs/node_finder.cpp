#include "io/pairs/node_finder.hpp"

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

NodeFinder::NodeFinder(const Labels& labels, std::string_view left_out) : labels_(labels) {
  for (const std::string& label : split_list(left_out)) left_out_.number(label);
  for (Node v = 0; v < labels.names.size(); ++v) {
    if (labels.names[v].empty()) continue;
    const Node number = names_.number(labels.names[v]);
    if (number < named_.size()) {
      named_[number] = no_node;
    } else {
      named_.push_back(v);
    }
  }
}

std::optional<Node> NodeFinder::by_label(std::string_view cell) const {
  if (const auto v = labels_.find(cell)) return v;
  if (cell.starts_with('\'')) return labels_.find(cell.substr(1));
  if (const auto plain = plain_spelling(cell, !labels_.is_text())) {
    if (const auto v = labels_.find(*plain)) return v;
    return labels_.find(*plain + ".0");
  }
  const auto number = labels_.is_text() ? std::nullopt : parse_count(cell);
  return number ? labels_.find(std::to_string(*number)) : std::nullopt;
}

std::optional<Node> NodeFinder::by_name(std::string_view cell) const {
  auto number = names_.find(cell);
  if (!number && cell.starts_with('\'')) number = names_.find(cell.substr(1));
  return number ? std::optional(named_[*number]) : std::nullopt;
}

std::optional<Node> NodeFinder::left_out(std::string_view cell) const {
  auto number = left_out_.find(cell);
  if (!number) number = left_out_.find(plain_spelling(cell, !labels_.is_text()).value_or(""));
  return number ? std::optional(labels_.size() + *number) : std::nullopt;
}

void NameVote::add(std::string_view cell, std::uint64_t line) {
  const auto by_label = finder_.by_label(cell);
  const auto by_name = finder_.by_name(cell);
  labelled_ += by_label ? 1U : 0U;
  named_ += by_name ? 1U : 0U;
  if (doubtful_.empty() && by_label && by_name && by_label != by_name)
    doubtful_ = fmt::format("{} on line {}", excerpt(cell), line);
}

bool NameVote::goes_by_name(std::string_view heading, Remarks& remarks) const {
  if (named_ != labelled_ || doubtful_.empty()) return named_ > labelled_;
  const std::string key = column_key(heading);
  if (!key.ends_with("name") && !key.ends_with("id")) {
    remarks.warn(
        "its nodes were read as labels, and fit the graph's names as well: {} is one node's label "
        "and another's name. A header that ends in id or in name settles it",
        doubtful_);
  }
  return key.ends_with("name");
}

std::vector<Node> read_label_list(Input input, const std::string& encoding,
                                  const NodeFinder& finder, const Notes& notes) {
  TextStream text(std::move(input), {encoding});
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
    if (!v && !label.optional && !finder.left_out(label.whole) && !finder.left_out(label.cell)) {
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
  text.note_encoding(notes);
  return nodes;
}

}  // namespace betwixt
