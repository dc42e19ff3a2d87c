#include "io/pairs/trip_matrix.hpp"

#include "io/formats/cells.hpp"
#include "io/formats/tables/column_names.hpp"
#include "io/formats/tables/matrix_layout.hpp"
#include "io/pairs/trip_ends.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// R puts an X before the name of a column that starts with a digit.
std::string_view node_above(std::string_view label, const NodeFinder& finder) {
  return label.starts_with('X') && !finder.knows(label) && finder.knows(label.substr(1))
             ? label.substr(1)
             : label;
}

/// Whether the first row could be a trip that lacks its amount.
bool starts_a_list(const MatrixLayout& layout) {
  return layout.column_labels.size() == 2 && layout.body.size() != 2;
}

/// In a row of a list of trips, the first two cells are nodes, and a small amount may pass for one.
bool is_matrix(const MatrixLayout& layout, const NodeFinder& finder) {
  const std::vector<std::string>& labels = layout.column_labels;
  if (labels.empty() || layout.body.empty() || !layout.has_row_labels) return false;
  // R has no corner, so its rows are longer than its header.
  const bool lacks_corner = layout.body[0].fields.width() > layout.header.width();
  const std::string_view corner = lacks_corner ? "" : layout.header[layout.first];
  const auto known = static_cast<std::size_t>(std::ranges::count_if(
      labels, [&](const std::string& label) { return finder.knows(node_above(label, finder)); }));
  if (corner.empty())
    return lacks_corner ? known == labels.size() && !starts_a_list(layout) : known > 0;
  NameTable rows;
  for (const SampleRow& row : layout.body) rows.number(row.fields[layout.first]);
  const bool square = rows.size() == layout.body.size() &&
                      std::ranges::all_of(labels, [&](const std::string& label) {
                        return rows.find(label).has_value();
                      });
  if (finder.knows(corner)) return false;
  if (is_number(corner)) return square && rows.size() == labels.size() && labels.size() > 2;
  return 2 * known > labels.size() &&
         (square || labels.size() > 2 || end_named(corner) != TripEnd::neither ||
          !is_number(labels.back()));
}

class TripMatrix {
 public:
  TripMatrix(TableBuilder& builder, const Dialect& dialect, const MatrixLayout& layout)
      : builder_(builder), text_(builder.text), dialect_(dialect), layout_(layout) {}

  Buffer<Edge> read() {
    if (layout_.has_named_corner) builder_.heading = layout_.header[layout_.first];
    text_.longest_line = 256 * mebibyte;
    text_.line_number = layout_.skipped_lines;
    for (const std::string& label : layout_.column_labels) {
      const bool total = &label == &layout_.column_labels.back() && is_total(label);
      columns_.push_back(
          total ? no_node : mention_once(node_above(label, builder_.finder), above_, "column"));
    }
    text_.line_number = 0;
    for (Row row; builder_.next_row(row, dialect_, layout_.skipped_lines);) {
      if (!layout_.order.empty()) row.rearrange(layout_.order);
      const std::string_view label = row[layout_.first];
      if (beside_.size() == 0 && row.size() == layout_.first + 1 && !builder_.finder.knows(label)) {
        builder_.heading = label;  // pandas may name the rows on a line of their own
      } else if (!is_total(label)) {
        add_row(row);
      }
    }
    settle_direction();
    if (has_totals_) builder_.remarks.note("the totals of the matrix were left out");
    return std::move(ends_);
  }

 private:
  /// The corner of a pivot table names its rows.
  void settle_direction() {
    const bool turned = end_named(builder_.heading) == TripEnd::destination;
    for (Edge& trip : ends_) trip = turned ? Edge{trip.head, trip.tail} : trip;
    builder_.remarks.detail(turned ? "a matrix with trips from its columns to its rows"
                                   : "a matrix with trips from its rows to its columns");
    if (layout_.column_labels == std::vector<std::string>{"0", "1", "2"} && beside_.size() != 3) {
      builder_.remarks.warn(
          "it was read as a matrix, and could be rows of trips under pandas' own names; {}:0,1,2 "
          "reads it so",
          text_.name());
    }
  }

  /// pandas calls them All.
  bool is_total(std::string_view label) {
    const bool total = (names_a_total(label) || label == "All") && !builder_.finder.knows(label);
    has_totals_ |= total;
    return total;
  }

  Node mention_once(std::string_view label, NameTable& seen, std::string_view what) {
    const Node before = seen.size();
    if (seen.number(label) != before)
      text_.reject("node {} is repeated; a matrix has one {} for it", excerpt(label), what);
    return builder_.mention(label);
  }

  void add_row(const Row& row) {
    const std::size_t first = layout_.first_cell();
    // A sheet has no empty cells at the end of a row.
    const bool is_short = !text_.sheet() && row.width() < first + columns_.size();
    const bool cut = is_short && text_.unterminated();
    if (row.size() > first + columns_.size() || is_short) {
      text_.reject("the row has {}, and the header has {}{}",
                   counted(std::max(row.width(), first) - first, "cell"),
                   counted(columns_.size(), "label"), cut ? "; the file may be truncated" : "");
    }
    const Node origin = mention_once(row[layout_.first], beside_, "row");
    for (std::size_t j = 0; first + j < row.size(); ++j) {
      const std::string_view cell = row[first + j];
      const bool blank = cell == "0" || parse_local_number(cell) == 0.0 ||
                         (!is_number(cell) && Cells::is_cell(cell) && !Cells::is_cross(cell));
      if (blank || columns_[j] == no_node) continue;
      builder_.add_amount(cell);
      ends_.push_back({origin, columns_[j]});
    }
  }

  TableBuilder& builder_;
  TextStream& text_;
  const Dialect& dialect_;
  const MatrixLayout& layout_;
  std::vector<Node> columns_;  ///< the mention above each, or no_node for the totals
  NameTable above_;
  NameTable beside_;
  bool has_totals_ = false;
  Buffer<Edge> ends_;
};

}  // namespace

std::optional<Buffer<Edge>> read_trip_matrix(TableBuilder& builder, const TableSample& sample) {
  const MatrixLayout layout(sample, {.header = true});
  if (!builder.options.column.empty() || !is_matrix(layout, builder.finder)) return std::nullopt;
  return TripMatrix(builder, sample.dialect, layout).read();
}

}  // namespace betwixt
