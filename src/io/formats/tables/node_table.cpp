#include "io/formats/tables/node_table.hpp"

#include "io/formats/tables/column_names.hpp"
#include "io/text/table_sample.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// 0 if it is no name for a node; the highest wins.
int rank_as_name(std::string_view name) {
  const std::string key = column_key(name);
  if (name == ":LABEL") return 0;  // a kind of node in Neo4j
  return key == "label" ? 3 : key == "name" ? 2 : is_one_of(key, {"title", "nodename"}) ? 1 : 0;
}

bool is_node_header(const Row& row) {
  return std::ranges::any_of(fields_from(row, 0), [](std::string_view name) {
    return names_an_id(name) || rank_as_name(name) > 0;
  });
}

class NodeTable {
 public:
  NodeTable(GraphBuilder& builder, Input input)
      : builder_(builder),
        text_(std::move(input), {builder.options.text.encoding}),
        sample_(text_, 2000),
        body_(sample_.rows) {}

  void read() {
    find_header();
    const auto id = find_id_column();
    if (!id) {
      return builder_.remarks.warn(
          "{} was not used: no column of it has the labels of the edges' nodes", text_.name());
    }
    if (names_.size() == 0 && body_.size() > 1 && !is_number(body_[0].fields[*id]) &&
        !is_label(body_[0].fields[*id]) && builder_.options.header != false) {
      take_header();
    }
    // Without a header, a second column of text holds the names.
    std::size_t name =
        names_.size() == 0 && *id == 0 && !is_number(body_[0].fields[1]) ? 1 : SIZE_MAX;
    std::vector<std::size_t> axes;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (i != *id && rank_as_name(names_[i]) > rank_as_name(names_[name])) name = i;
      if (Position::takes(names_[i])) axes.push_back(i);
    }
    std::uint64_t count = 0;
    Row row;
    while (const auto line = text_.line()) {
      if (text_.line_number <= skipped_lines_ || is_filler_line(*line)) continue;
      sample_.dialect.read(row, *line, text_);
      if (row[*id].empty() || (has_comment_mark(*line) && !is_label(row[*id]))) continue;
      if (std::max(row[*id].size(), row[name].size()) > max_label_bytes)
        text_.reject("a label or a name is longer than the limit of 4,096 bytes");
      Position position;
      for (const std::size_t i : axes) position.offer(names_[i], row[i]);
      builder_.declare(row[*id], row[name], position);
      ++count;
    }
    builder_.remarks.note("{} listed in {}", counted(count, "node"), text_.name());
  }

 private:
  void take_header() {
    names_ = body_[0].fields;
    skipped_lines_ = body_[0].last_line;
    body_ = body_.subspan(1);
  }

  void find_header() {
    for (std::size_t i = 0; i < std::min<std::size_t>(body_.size(), 4); ++i) {
      const bool has_groups = i > 0 && names_groups(body_[i - 1].fields, body_[i].fields);
      if (i > 0 && !is_title(body_[i - 1].fields) && !has_groups) break;
      if (!is_node_header(body_[i].fields) && !has_groups) continue;
      body_ = body_.subspan(i);
      return take_header();
    }
    if (is_node_header(sample_.last_comment.fields)) names_ = sample_.last_comment.fields;
  }

  bool is_label(std::string_view text) {
    return builder_.has_label(text) ||
           builder_.has_label(plain_spelling(text, false).value_or("")) ||
           builder_.has_label(std::string(text) + ".0");
  }

  /// The column with the most labels that the edges have. One that is named as an id counts double,
  /// since other numbers may match by chance.
  std::optional<std::size_t> find_id_column() {
    std::optional<std::size_t> best;
    std::size_t most = 0;
    for (std::size_t i = 0; i < std::min<std::size_t>(most_fields(body_), 32); ++i) {
      NameTable found;
      for (const SampleRow& row : body_) {
        if (is_label(row.fields[i])) found.number(row.fields[i]);
      }
      const std::size_t score = std::size_t{found.size()} * (names_an_id(names_[i]) ? 2 : 1);
      if (score <= most) continue;
      most = score;
      best = i;
    }
    return best;
  }

  GraphBuilder& builder_;
  TextStream text_;
  TableSample sample_;
  SampleRows body_;
  Row names_;
  std::uint64_t skipped_lines_ = 0;
};

void read_properties(GraphBuilder& builder, Input input) {
  TextStream text(std::move(input));
  const TableSample sample(text, 500);
  for (const SampleRow& row : sample.rows) {
    const std::string key = column_key(row.fields[0]);
    if (!is_one_of(key, {"directed", "isdirected"}) ||
        !is_one_of(lower(row.fields[1]), {"1", "1.0", "true", "yes"})) {
      continue;
    }
    builder.declared_directed = true;
    builder.make_all_arcs();
  }
}

}  // namespace

void read_side_tables(GraphBuilder& builder) {
  if (auto nodes = builder.text.side_table(SideTable::nodes))
    NodeTable(builder, std::move(*nodes)).read();
  if (auto properties = builder.text.side_table(SideTable::properties))
    read_properties(builder, std::move(*properties));
}

}  // namespace betwixt
