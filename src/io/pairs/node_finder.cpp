#include "io/pairs/node_finder.hpp"

#include "io/text/numbers.hpp"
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

}  // namespace betwixt
