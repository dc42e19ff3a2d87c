#include "io/pairs/node_finder.hpp"

#include "io/text/numbers.hpp"
#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {

NodeFinder::NodeFinder(const Labels& labels) : labels_(labels) {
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

}  // namespace betwixt
