#include "io/formats/ucinet_nodes.hpp"

#include "support/text.hpp"

namespace betwixt {

void DlSide::Index::add(std::string_view text, Node v) {
  if (texts.number(text) == nodes.size()) nodes.push_back(v);
}

std::optional<Node> DlSide::Index::find(std::string_view text) const {
  const auto number = texts.find(text);
  return number ? std::optional(nodes[*number]) : std::nullopt;
}

DlSide::DlSide(GraphBuilder& builder, const DlHeader::Side& stated)
    : builder_(builder), count_(stated.count), embedded_(stated.embedded) {
  for (const std::string& label : stated.labels) add_label(label);
}

void DlSide::add_label(const std::string& label) {
  check_label_size(label, builder_.text);
  exact_.add(label, static_cast<Node>(labels_.size()));
  folded_.add(lower(label), static_cast<Node>(labels_.size()));
  labels_.push_back(label);
}

void DlSide::forget_labels() {
  labels_ = {};
  exact_ = {};
  folded_ = {};
}

std::optional<Node> DlSide::find(const std::string& label) const {
  const auto exact = exact_.find(label);
  return exact ? exact : folded_.find(lower(label));
}

Node DlSide::number(const std::string& word) {
  if (!embedded_) {
    const auto labelled = parse_count(word) ? std::nullopt : find(word);
    if (labelled) return *labelled;
    if (!is_number(word)) {
      builder_.text.reject(
          "expected a node's number, found {}; for labels, the header must say labels embedded",
          excerpt(word));
    }
    return builder_.id(plain_spelling(word, false).value_or(word), count_) - 1;
  }
  if (word.empty()) builder_.text.reject("a node has no label");
  // While there is room for more nodes, another spelling may be one of them.
  const auto known = labels_.size() == count_ ? find(word) : exact_.find(word);
  if (known) return *known;
  add_label(word);
  return size() - 1;
}

bool DlSide::is_distinct() const {
  return has_labels() && exact_.nodes.size() == labels_.size() && !exact_.find("");
}

void DlSide::check_count() const {
  if (count_ == 0 || size() == count_) return;
  builder_.remarks.warn("the header declares {}, and the {} that the file names were read",
                        counted(count_, "node"), with_commas(size()));
}

DlLabels::DlLabels(GraphBuilder& builder, const DlSide& rows, const DlSide& columns)
    : rows_(rows),
      columns_(columns),
      first_column_(&rows == &columns ? 0 : rows.size()),
      numbered_(!rows.is_distinct() || !columns.is_distinct()) {
  const bool two_mode = &rows != &columns;
  for (Node v = 0; two_mode && !numbered_ && v < columns.size(); ++v)
    numbered_ = rows.find(std::string(columns.label(v))).has_value();
  if (numbered_) {
    builder.declare_range(
        builder.declared_count(std::to_string(std::uint64_t{first_column_} + columns.size())));
    if (two_mode) builder.remarks.detail("columns numbered after the rows");
  }
  const auto declare = [&](const DlSide& side, Node first) {
    for (Node v = 0; side.has_labels() && v < side.size(); ++v)
      builder.declare(label(side, v, first), numbered_ ? side.label(v) : "");
  };
  declare(rows, 0);
  if (two_mode) declare(columns, first_column_);
}

std::string DlLabels::label(const DlSide& side, Node v, Node first) const {
  return numbered_ ? std::to_string(first + v + 1) : std::string(side.label(v));
}

}  // namespace betwixt
