#include "io/formats/tables/edge_list.hpp"

#include "io/formats/tables/column_names.hpp"
#include "io/formats/tables/edge_layout.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Takes a plain integer of up to nine digits off the front of `text`.
bool take_small_integer(std::string_view& text, Node& value) {
  std::size_t length = 0;
  for (value = 0; length < text.size() && is_digit(text[length]); ++length) {
    value = value * 10 + static_cast<Node>(text[length] - '0');
  }
  if (length == 0 || length > 9 || (length > 1 && text[0] == '0')) return false;
  text.remove_prefix(length);
  return true;
}

/// NetworkX writes {'weight': 2.5, 'colour': 'red'}.
WeightCandidate weight_in_dictionary(std::string_view text, WeightSource& source) {
  WeightCandidate best;
  const auto parts = words(text);
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
    std::string_view key = parts[i];
    if (!key.ends_with(':')) continue;
    key.remove_prefix(key.find_first_not_of("{'\""));
    std::string_view value = parts[i + 1];
    if (value.starts_with("np.")) value.remove_prefix(value.find('(') + 1);
    source.offer(best, key.substr(0, key.find_last_not_of("'\":") + 1),
                 value.substr(0, value.find_first_of(",})")));
  }
  return best;
}

class EdgeListReader : public ReaderFor<GraphBuilder> {
 public:
  explicit EdgeListReader(GraphBuilder& builder)
      : ReaderFor(builder),
        layout_(find_edge_layout(builder)),
        delimiter_(layout_.dialect.delimiter) {}

  void read() {
    const bool simple = layout_.source == 0 && layout_.target == 1 && layout_.weight == 2 &&
                        layout_.directions.direction == no_column &&
                        layout_.directions.reverse_weight == no_column;
    while (const auto line = text_.line()) {
      const bool is_data = text_.line_number > layout_.skipped_lines;
      if (is_data && simple && !text_.unterminated() && read_numbers(*line)) continue;
      if (layout_.is_comment(*line)) {
        read_comment(*line);
      } else if (is_data && !is_filler_line(*line)) {
        read_row(*line);
      }
    }
    if (layout_.named_columns == 0 && !builder_.options.header) doubt_first_pair();
    // Some SNAP files count each edge once and list it twice; none lists fewer than it counts.
    if (builder_.edges() < declared_edges_) {
      builder_.remarks.warn("a comment counts {}, and the file has {}; is it truncated?",
                            counted(declared_edges_, "edge"), with_commas(builder_.edges()));
    }
  }

 private:
  /// The usual row of a large file: two small integers, and perhaps a number.
  bool read_numbers(std::string_view line) {
    const auto take_delimiter = [&] {
      const bool found = !line.empty() &&
                         (delimiter_ == blanks ? is_blank(line[0])
                                               : static_cast<Delimiter>(line[0]) ==
                                                     (delimiter_ == tab_runs ? U'\t' : delimiter_));
      if (found) line.remove_prefix(1);
      return found;
    };
    Node tail = 0;
    Node head = 0;
    if (!take_small_integer(line, tail) || !take_delimiter() || !take_small_integer(line, head)) {
      return false;
    }
    if (!line.empty() &&
        (layout_.named_columns == 2 || !take_delimiter() ||
         !std::ranges::all_of(line, [](char c) { return is_digit(c) || c == '.'; }))) {
      return false;
    }
    fewest_fields_ = std::min<std::size_t>(fewest_fields_, line.empty() ? 2 : 3);
    builder_.add(tail, head, EdgeDirection::unstated, line);
    return true;
  }

  /// Some lists start with their numbers of nodes and edges.
  void doubt_first_pair() {
    const std::span<const Edge> edges = builder_.numeric_edges();
    if (edges.size() < 6 || edges[0].head != edges.size() - 1) return;
    Node largest = 0;
    for (const Edge& edge : edges.subspan(1)) largest = std::max({largest, edge.tail, edge.head});
    if (edges[0].tail != largest && edges[0].tail != largest + 1) return;
    builder_.remarks.warn(
        "its first row, {} and {}, was read as an edge, and could count the nodes and the edges; "
        "`header` skips it, and `no_header` confirms it",
        edges[0].tail, edges[0].head);
  }

  void read_comment(std::string_view line) {
    // Such as a row that starts with the colour #ff0000.
    if (layout_.source != 0 && layout_.target != 0 && layout_.named_columns > 2 &&
        text_.line_number > layout_.skipped_lines &&
        Dialect{delimiter_, "", layout_.named_columns}.is_marked_row(line) &&
        !std::exchange(saw_marked_row_, true)) {
      builder_.remarks.warn(
          "line {} was left out as a comment, and has as many fields as the header; with "
          "`delimiter`, such lines are rows",
          text_.line_number);
    }
    if (builder_.edges() > 0) return;
    const std::string comment = lower(line);
    if (comment.starts_with("# directed") && !builder_.options.directed) {
      builder_.remarks.note(
          "a comment calls it directed, as SNAP also calls undirected graphs; `directed` reads it "
          "so");
    }
    const std::size_t at = comment.find(" edges: ");
    if (comment.starts_with("# nodes:") && at != std::string::npos) {
      std::string_view rest = std::string_view(comment).substr(at + 8);
      declared_edges_ = parse_count(take_word(rest)).value_or(0);
    }
  }

  void read_row(std::string_view line) {
    layout_.dialect.read(row_, line, text_);
    if (delimiter_ == blanks && row_.width() < layout_.named_columns) find_empty_cells(line);
    const bool complete = row_.width() > row_.size();
    if (row_.size() == 0) return;
    if (layout_.has_row_ids && names_a_total(row_[0]))
      return builder_.remarks.note("the totals on line {} were left out", text_.line_number);
    const std::string_view tail = row_[layout_.source];
    const std::string_view head = row_[layout_.target];
    if (tail.empty() || head.empty()) {
      text_.reject("expected two nodes, found {}, which has nothing in column {}; {}",
                   excerpt(line), (tail.empty() ? layout_.source : layout_.target) + 1,
                   text_.unterminated() ? "the file may be truncated"
                   : builder_.edges() == 0 && row_.width() == 1
                       ? worded("`delimiter` names what separates the nodes")
                       : "remove such rows if they are no edges");
    }
    if (text_.unterminated() && !complete && builder_.edges() > 1 && row_.size() < fewest_fields_) {
      text_.reject("the last row has {}, fewer than any other; the file seems to be truncated",
                   counted(row_.size(), "field"));
    }
    if (layout_.named_columns != 0 && row_.size() > layout_.named_columns && delimiter_ == ',' &&
        !text_.sheet() && last_used_column() + 1 >= layout_.named_columns) {
      text_.reject("the row has {} fields and the header has {}; a field with a comma needs quotes",
                   row_.size(), layout_.named_columns);
    }
    fewest_fields_ = std::min(fewest_fields_, row_.size());
    if (tail.size() == layout_.end_names[0].size() && lower(tail) == layout_.end_names[0] &&
        lower(head) == layout_.end_names[1]) {
      return;
    }
    std::string_view weight = row_[layout_.weight];
    std::string dictionary;
    if (weight.starts_with('{')) {
      weight = dictionary = join(fields_from(row_, layout_.weight), " ");
    } else if (row_.size() > layout_.usual_fields && builder_.options.weighted) {
      warn_of_split_weight();
    }
    if (delimiter_ == blanks && weight.starts_with('#')) weight = "";
    const DirectionColumns& ways = layout_.directions;
    add_row(builder_, layout_,
            {tail, head, weight, row_[ways.direction], row_[ways.reverse_weight]});
  }

  /// Two spaces in a short row may stand around an empty cell, which the sample did not show.
  void find_empty_cells(std::string_view line) {
    if (line.find("  ") == std::string_view::npos && !line.starts_with(' ')) return;
    Row cells;
    if (!cells.split(line, one_space) || cells.width() != layout_.named_columns) return;
    const std::size_t last = last_used_column();
    if (cells[last] == row_[last] || cells[layout_.source].empty() || cells[layout_.target].empty())
      return;
    if (text_.delimiter) {
      row_ = cells;
    } else if (!std::exchange(saw_empty_cell_, true)) {
      builder_.remarks.warn(
          "line {} seems to have an empty cell, which shifts the later ones; `delimiter` space "
          "keeps them in place",
          text_.line_number);
    }
  }

  [[nodiscard]] std::size_t last_used_column() const {
    const bool weighted = builder_.options.weighted && layout_.weight != no_column;
    return std::max({layout_.source, layout_.target, weighted ? layout_.weight : 0});
  }

  void warn_of_split_weight() {
    const std::string_view whole = row_[layout_.weight];
    const std::string_view rest = row_[layout_.weight + 1];
    if (!parse_count(whole) || !is_number(rest) || !is_digit(rest[0]) ||
        std::exchange(saw_split_weight_, true)) {
      return;
    }
    builder_.remarks.warn(
        "on line {}, {} was read as the weight {} and another field; a number with a comma needs "
        "quotes",
        text_.line_number, excerpt(fmt::format("{},{}", whole, rest)), whole);
  }

  EdgeLayout layout_;
  Delimiter delimiter_;
  Row row_;
  bool saw_split_weight_ = false;
  bool saw_marked_row_ = false;
  bool saw_empty_cell_ = false;
  std::size_t fewest_fields_ = SIZE_MAX;
  std::uint64_t declared_edges_ = 0;
};

}  // namespace

void add_row(GraphBuilder& builder, const EdgeLayout& layout, const EdgeCells& cells) {
  const auto add = [&](bool turned, EdgeDirection way, std::string_view weight) {
    const std::string_view tail = turned ? cells.head : cells.tail;
    const std::string_view head = turned ? cells.tail : cells.head;
    if (!weight.starts_with('{')) return builder.add(tail, head, way, weight);
    builder.add(tail, head, way, weight_in_dictionary(weight, builder.weights.source));
  };
  const DirectionColumns& columns = layout.directions;
  if (columns.is_edge_type && columns.reverse_weight == no_column)
    return add(false, layout.arrows ? EdgeDirection::arc : parse_edge_type(cells.direction),
               cells.weight);
  const RowDirection way =
      columns.is_edge_type ? RowDirection::both : parse_direction(cells.direction);
  if (way == RowDirection::invalid) {
    builder.text.reject(
        "{} is no direction. One arc is 1, true, yes or directed; both are 0, false, no, "
        "undirected or a blank; and the reverse arc is -1",
        excerpt(cells.direction));
  }
  if (columns.reverse_weight == no_column) {
    return add(way == RowDirection::backward,
               way == RowDirection::both ? EdgeDirection::symmetric : EdgeDirection::arc,
               cells.weight);
  }
  const auto is_arc = [&](std::string_view weight) {
    return !weight.empty() &&
           (builder.options.abs_weights || parse_local_number(weight).value_or(0) >= 0);
  };
  const std::uint64_t before = builder.edges();
  if (way != RowDirection::backward && is_arc(cells.weight))
    add(false, EdgeDirection::arc, cells.weight);
  if (way != RowDirection::forward && is_arc(cells.reverse_weight))
    add(true, EdgeDirection::arc, cells.reverse_weight);
  if (builder.edges() > before) return;
  for (const std::string_view node : {cells.tail, cells.head}) builder.declare(node, "");
}

void read_edge_list(GraphBuilder& builder) {
  EdgeListReader(builder).read();
}

}  // namespace betwixt
