#include "io/pairs/table_builder.hpp"

#include "io/formats/graph_builder.hpp"
#include "io/formats/tables/column_names.hpp"
#include "support/text.hpp"

namespace betwixt {

TableSample TableBuilder::sample(std::size_t most_rows) {
  text.start_table();
  TableSample found(text, most_rows);
  found.describe(text, remarks);
  return found;
}

std::string TableBuilder::how_to_name(std::string_view columns) const {
  return options.is_frame ? fmt::format("keep only the columns {}, in this order", columns)
                          : fmt::format("name the columns, as in {}:{}", text.name(), columns);
}

bool TableBuilder::next_row(Row& row, const Dialect& dialect, std::uint64_t skipped_lines) {
  while (const auto line = text.line()) {
    if (text.line_number <= skipped_lines || is_filler_line(*line)) continue;
    // A label such as #tag looks like a comment.
    if (has_comment_mark(*line) && !dialect.is_marked_row(*line) &&
        !(row.split(*line, dialect.delimiter) && finder.knows(row[0])))
      continue;
    dialect.read(row, *line, text);
    if (row.size() > 0) return true;
  }
  return false;
}

bool TableBuilder::is_total(std::string_view cell) {
  if (cell.empty() || is_digit(cell[0]) || !names_a_total(cell) || finder.knows(cell)) return false;
  remarks.note("the totals on line {} were left out", text.line_number);
  return true;
}

void TableBuilder::check_width(const Row& row, const Dialect& dialect,
                               std::size_t named_columns) const {
  if (named_columns == 0 || row.size() <= named_columns || text.sheet()) return;
  if (dialect.delimiter != ',' &&
      (dialect.delimiter != blanks || row[named_columns].starts_with('#')))
    return;
  text.reject("the row has {} fields and the first has {}; a field with a {} needs quotes",
              row.size(), named_columns, dialect.delimiter == ',' ? "comma" : "space");
}

Node TableBuilder::mention(std::string_view cell) {
  if (cell.empty()) text.reject("a node is missing{}", text.if_cut());
  check_label_size(cell, text);
  const Node number = mentions_.number(cell);
  if (number == first_lines_.size()) first_lines_.push_back(text.line_number);
  return number;
}

void TableBuilder::add_amount(std::string_view cell) {
  if (cell.empty()) {
    text.reject("the {}{} is missing; {}", noun_, column_in_words,
                text.unterminated() ? "the file may be truncated" : "write 0, or remove the row");
  }
  const double value = marks_.read(cell, amounts_.size(), text.line_number);
  if (!std::isfinite(value) || value < 0) {
    text.reject("the {} {}{} is {}; it must be a number of at least 0", noun_, excerpt(cell),
                column_in_words,
                std::isnan(value) ? "not a number"
                : value < 0       ? "negative"
                                  : "infinite");
  }
  amounts_.push_back(value);
}

Buffer<Node> TableBuilder::match() {
  NameVote vote(finder);
  for (Node i = 0; i < mentions_.size(); ++i) vote.add(mentions_[i], first_lines_[i]);
  const bool names_first = vote.goes_by_name(heading, remarks);
  if (names_first) remarks.detail("nodes by name");
  Buffer<Node> nodes;
  std::vector<Node> unknown;
  for (Node i = 0; i < mentions_.size(); ++i) {
    const std::string_view cell = mentions_[i];
    auto v = names_first ? finder.by_name(cell) : finder.by_label(cell);
    // Where names are numbers too, a stray one must not pass for another node of the other kind.
    if (!v && !is_number(cell)) v = names_first ? finder.by_label(cell) : finder.by_name(cell);
    if (v == no_node) {
      text.reject_at(first_lines_[i], "several nodes have the name {}; give its label",
                     excerpt(mentions_[i]));
    }
    if (!v) v = finder.left_out(cell);
    if (!v) unknown.push_back(i);
    nodes.push_back(v.value_or(no_node));
  }
  if (!unknown.empty()) report_unknown(unknown[0], static_cast<Node>(unknown.size()));
  return nodes;
}

void TableBuilder::report_unknown(Node first, Node count) {
  const std::string how_many = fmt::format(
      "{} among the {} in the file", counted(count, "unknown node"), with_commas(mentions_.size()));
  if (options.nodes_were_dropped && count < mentions_.size()) {
    return remarks.warn(
        "{}, such as {} on line {}, left out; they may be those that were dropped from the graph",
        how_many, excerpt(mentions_[first]), first_lines_[first]);
  }
  const Labels& labels = finder.labels();
  text.reject_at(first_lines_[first], "the graph has no node {}, and there {} {}{}",
                 excerpt(mentions_[first]), count == 1 ? "is" : "are", how_many,
                 2 * count <= mentions_.size()
                     ? ""
                     : fmt::format(". The graph's labels go from {} to {}", excerpt(labels[0]),
                                   excerpt(labels[labels.size() - 1])));
}

Buffer<double> TableBuilder::take_amounts(Delimiter delimiter) {
  marks_.settle(amounts_, options.reading.decimal, delimiter != ',', column_in_words, remarks);
  if (delimiter == ';' && options.reading.decimal.empty())
    marks_.doubt_points(amounts_, column_in_words, remarks);
  return std::move(amounts_);
}

void TableBuilder::announce(const std::string& found, const Notes& notes) const {
  notes.note("read {} ({}): {}", text.name(), remarks.details, found);
  text.note_encoding(notes);
  remarks.tell(text.name(), notes);
}

}  // namespace betwixt
