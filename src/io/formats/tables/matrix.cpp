#include "io/formats/tables/matrix.hpp"

#include <set>

#include "io/formats/cells.hpp"
#include "io/formats/tables/column_facts.hpp"
#include "io/formats/tables/column_names.hpp"
#include "io/formats/tables/edge_layout.hpp"
#include "io/formats/tables/matrix_layout.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// 1, 2, 3 or V1, V2, V3: numbers that a program gave to columns without labels.
bool are_serial(const NameTable& labels) {
  for (Node v = 0; v < labels.size(); ++v) {
    const auto number = parse_count(labels[v].substr(labels[v].find_first_of("VX") == 0 ? 1 : 0));
    if (!number || *number != v + (labels[0].ends_with('0') ? 0 : 1)) return false;
  }
  return true;
}

class MatrixReader : public ReaderFor<GraphBuilder> {
 public:
  explicit MatrixReader(GraphBuilder& builder)
      : ReaderFor(builder),
        sample_(sample_table(builder, 500)),
        layout_(sample_, builder.options),
        cells_(builder) {}

  void read(bool two_mode) {
    builder_.refuse_weight_column();
    builder_.weights.comma_is_decimal = sample_.dialect.delimiter != ',';
    sample_.describe(text_, builder_.remarks);
    read_column_labels();
    read_rows();
    if (rows_.empty()) text_.reject("the matrix has no rows");
    settle_shape();
    if (two_mode) return finish_two_mode();
    if (has_header() && layout_.has_row_labels) return finish_by_labels();
    if (height() == columns_) return finish_in_place();
    refuse_if_cut_off();
    finish_two_mode();
  }

 private:
  struct RowFacts {
    std::size_t filled;  ///< up to its last cell that is not blank
    std::size_t width;
    std::uint64_t line;
    double first;  ///< the values of its first cell, of its last, and of the one on the diagonal
    double last;
    double diagonal;
  };

  [[nodiscard]] bool has_header() const { return column_labels_.size() > 0; }
  [[nodiscard]] Node height() const { return static_cast<Node>(rows_.size()); }

  void add_label(NameTable& labels, std::string_view label, std::string_view what) const {
    if (label.empty()) text_.reject("a {} of the matrix has no label", what);
    const Node before = labels.size();
    if (labels.number(label) != before)
      text_.reject("two {}s of the matrix have the label {}", what, excerpt(label));
  }

  /// Under a name such as "All" or "World".
  [[nodiscard]] bool ends_with_sums() const {
    const std::size_t last = layout_.first_cell() + layout_.column_labels.size() - 1;
    // The totals' own row ends in the grand total, where a node has its diagonal.
    const auto is_node = [&](const Row& row) {
      return row[layout_.first] == layout_.column_labels.back() &&
             parse_local_number(row[last]).value_or(0) == 0;
    };
    if (!layout_.has_row_labels || count_rows(layout_.body, is_node) > 0) return false;
    std::set<double> sums;
    const auto adds_up = [&](const Row& row) {
      double sum = 0;
      for (std::size_t j = layout_.first_cell(); j < last; ++j)
        sum += parse_local_number(row[j]).value_or(0);
      sums.insert(sum);
      return std::abs(sum - parse_local_number(row[last]).value_or(NAN)) <= 1e-6 * sum;
    };
    return all_rows(layout_.body, adds_up) && sums.size() > 2;
  }

  void read_column_labels() {
    std::span<const std::string> labels = layout_.column_labels;
    has_totals_ = labels.size() > 2 && (names_a_total(labels.back()) || ends_with_sums());
    const std::uint64_t line = std::exchange(text_.line_number, layout_.skipped_lines);
    for (const std::string& label : labels.first(labels.size() - (has_totals_ ? 1 : 0)))
      add_label(column_labels_, label, "column");
    text_.line_number = line;
  }

  void read_rows() {
    text_.longest_line = 256 * mebibyte;
    bool skipped_totals = has_totals_;
    Row row;
    while (const auto line = text_.line()) {
      if (text_.line_number <= layout_.skipped_lines || is_filler_line(*line)) continue;
      if (has_comment_mark(*line) && !sample_.dialect.is_marked_row(*line) &&
          !(row.split(*line, sample_.dialect.delimiter) && column_labels_.find(row[0])))
        continue;
      sample_.dialect.read(row, *line, text_);
      if (!layout_.order.empty()) row.rearrange(layout_.order);
      if (row.size() == 0 && (layout_.has_row_labels || row.width() < 2)) continue;
      if (layout_.has_row_labels) {
        const std::string_view label = row[layout_.first];
        const bool is_total =
            names_a_total(label) || (has_totals_ && label == layout_.column_labels.back());
        if (is_total && height() > 1 && !column_labels_.find(label)) {
          skipped_totals = true;
          continue;
        }
        add_label(row_labels_, label, "row");
      }
      add_row(row);
    }
    if (layout_.word_columns > 0)
      builder_.remarks.note("{} of text left out of the matrix",
                            counted(layout_.word_columns, "column"));
    if (skipped_totals) builder_.remarks.note("the totals of the matrix were left out");
  }

  void add_row(const Row& row) {
    const std::size_t first = layout_.first_cell();
    std::size_t filled = std::max(row.size(), first) - first;
    if (has_totals_ && filled == column_labels_.size() + 1) --filled;
    if (has_header() && filled > column_labels_.size()) {
      text_.reject("the row has {}, and the header has {}", counted(filled, "cell"),
                   counted(column_labels_.size(), "label"));
    }
    const Node i = height();
    for (Node j = 0; j < filled; ++j) cells_.add(i, j, row[first + j]);
    const auto value = [&](std::size_t j) {
      return parse_local_number(row[first + j]).value_or(0);
    };
    has_blanks_ = has_blanks_ || filled == 0;
    for (Node j = 0; j < filled && !has_blanks_; ++j) has_blanks_ = row[first + j].empty();
    rows_.push_back({filled, std::max(row.width(), first) - first, text_.line_number, value(0),
                     value(filled - 1), value(i)});
  }

  /// Finds the number of columns, and moves the cells of a triangle with short rows to their
  /// places.
  void settle_shape() {
    const auto widest = [&](std::size_t RowFacts::*size) {
      return static_cast<Node>(std::ranges::max(rows_, {}, size).*size);
    };
    columns_ = has_header() ? column_labels_.size() : widest(&RowFacts::filled);
    if (!layout_.has_row_labels)
      drop_empty_rows(has_header() ? columns_ : widest(&RowFacts::width));
    if (!has_header() && height() > columns_ && height() <= widest(&RowFacts::width))
      columns_ = height();
    const auto is_short = [&](const RowFacts& row) { return row.width < columns_; };
    const auto short_row = std::ranges::find_if(rows_, is_short);
    if (short_row == rows_.end() || place_triangle()) return;
    // Spreadsheets may drop the empty cells at the end of each row, but not only of the last one.
    const bool only_last = short_row + 1 == rows_.end() && text_.unterminated();
    if (text_.sheet() || (has_blanks_ && !only_last)) return;
    text_.reject_at(short_row->line, "the row has {}, and the matrix has {}{}",
                    counted(short_row->width, "cell"), counted(columns_, "column"),
                    only_last ? "; the file may be truncated" : "");
  }

  /// Those above and below the matrix, unless they make it square.
  void drop_empty_rows(Node most) {
    const bool all_count = height() == most;
    while (!all_count && rows_.back().filled == 0 && height() > 1) rows_.pop_back();
    const auto first_filled = static_cast<Node>(
        std::ranges::find_if(rows_, [](const RowFacts& row) { return row.filled > 0; }) -
        rows_.begin());
    if (all_count || height() == columns_ || first_filled == 0 || first_filled == height()) return;
    rows_.erase(rows_.begin(), rows_.begin() + first_filled);
    cells_.move([&](Edge cell) { return Edge{cell.tail - first_filled, cell.head}; });
  }

  bool place_triangle() {
    const auto steps_by = [&](std::size_t step) {
      return height() > 1 &&
             std::ranges::adjacent_find(rows_, [&](const RowFacts& a, const RowFacts& b) {
               return b.filled != a.filled + step;
             }) == rows_.end();
    };
    const bool lower = steps_by(1) && rows_[0].filled <= 1;
    if (!lower && !(steps_by(SIZE_MAX) && rows_.back().filled <= 1)) return false;
    if (layout_.has_row_labels && !has_header()) columns_ = height();
    // Without labels, only its values show whether the triangle has the diagonal.
    const auto all_on_edge = [&](double value) {
      return std::ranges::all_of(
          rows_, [&](const RowFacts& row) { return (lower ? row.last : row.first) == value; });
    };
    const bool lacks_a_node =
        !layout_.has_row_labels &&
        (has_header() ? height() + 1 == columns_ : !all_on_edge(0) && !all_on_edge(1));
    if (lacks_a_node) {
      rows_.push_back({});
      columns_ = height();
    }
    if (!layout_.has_row_labels && !has_header())
      builder_.remarks.detail(lacks_a_node ? "taken to have no diagonal" : "with its diagonal");
    cells_.move([&](Edge cell) {
      if (lower) return Edge{cell.tail + (lacks_a_node ? 1 : 0), cell.head};
      return Edge{cell.tail, cell.head + columns_ - static_cast<Node>(rows_[cell.tail].filled)};
    });
    cells_.forget_zeros();
    return true;
  }

  /// The top of a symmetric matrix is no two-mode matrix.
  void refuse_if_cut_off() const {
    if (height() > 2 && height() < columns_ && has_even_diagonal() &&
        cells_.has_symmetric_corner(height())) {
      refuse_as_cut_off();
    }
  }

  [[noreturn]] void refuse_as_cut_off() const {
    text_.reject(
        "the matrix ends after {} of its {}; it seems to be truncated. `format` two-mode reads "
        "rows and columns as different nodes",
        with_commas(height()), counted(columns_, "row"));
  }

  [[nodiscard]] bool has_even_diagonal() const {
    return std::ranges::all_of(
        rows_, [&](const RowFacts& row) { return row.diagonal == rows_[0].diagonal; });
  }

  void finish_square(const NameTable& labels) {
    for (Node v = 0; v < labels.size(); ++v) builder_.declare(labels[v], "");
    cells_.finish_square(labels.size(), [&](Node v) { return std::string(labels[v]); });
  }

  /// Row i is column i.
  void finish_in_place() {
    if (layout_.has_row_labels) return finish_square(row_labels_);
    if (has_header()) return finish_square(column_labels_);
    builder_.remarks.detail("nodes numbered from 1");
    for (Node v = 0; v < height(); ++v) row_labels_.number(std::to_string(v + 1));
    finish_square(row_labels_);
  }

  void finish_by_labels() {
    Node shared = 0;
    Node in_place = 0;
    for (Node v = 0; v < height(); ++v) {
      if (column_labels_.find(row_labels_[v])) ++shared;
      if (v < columns_ && matrix_label_key(row_labels_[v]) == matrix_label_key(column_labels_[v]))
        ++in_place;
    }
    const bool square = height() == columns_;
    if (square && in_place == height() && shared < height()) return finish_in_place();
    const bool serial = are_serial(column_labels_);
    if (in_place == height() && height() < columns_ &&
        !(height() + 1 == columns_ && cells_.is_triangle())) {
      serial ? refuse_if_cut_off() : refuse_as_cut_off();
    }
    if (serial && !square && are_serial(row_labels_)) return finish_two_mode();
    if (shared > 0 && (shared == height() || !serial)) return finish_united(shared);
    const bool one_mode = square && height() > 2 && has_even_diagonal() &&
                          (cells_.is_symmetric() ? rows_[0].diagonal == 0 || height() > 4
                                                 : rows_[0].diagonal == 0 && serial);
    if (!one_mode) {
      if (square && rows_[0].diagonal == 0 && has_even_diagonal()) {
        builder_.remarks.warn(
            "its rows and columns have different labels, and were read as different nodes; "
            "`format` two-mode confirms it, and equal labels would make them the same");
      }
      return finish_two_mode();
    }
    builder_.remarks.warn(
        "its rows and columns have different labels, and were read as the same nodes in the same "
        "order; `format` two-mode reads them as different nodes");
    finish_in_place();
  }

  /// A label is one node, in whichever row and column it stands.
  void finish_united(Node shared) {
    // In this order, a triangle that leaves out its empty row and column stays a triangle.
    NameTable all;
    if (!column_labels_.find(row_labels_[0])) all.number(row_labels_[0]);
    for (Node v = 0; v < columns_; ++v) all.number(column_labels_[v]);
    Buffer<Node> row_places;
    Buffer<Node> column_places;
    for (Node v = 0; v < height(); ++v) row_places.push_back(all.number(row_labels_[v]));
    for (Node v = 0; v < columns_; ++v) column_places.push_back(all.number(column_labels_[v]));
    cells_.move([&](Edge cell) { return Edge{row_places[cell.tail], column_places[cell.head]}; });
    if (all.size() > shared && !(all.size() <= shared + 2 && cells_.is_triangle())) {
      const auto lone = [](const NameTable& labels, const NameTable& others) {
        for (Node v = 0; v < labels.size(); ++v) {
          if (!others.find(labels[v])) return excerpt(labels[v]);
        }
        return std::string();
      };
      const std::string lone_row = lone(row_labels_, column_labels_);
      builder_.remarks.warn(
          "{} of its {} both a row and a column, unlike {}; `format` two-mode reads rows and "
          "columns as different nodes",
          with_commas(shared), counted(all.size(), "label") + (shared == 1 ? " has" : " have"),
          lone_row.empty() ? lone(column_labels_, row_labels_) : lone_row);
    }
    finish_square(all);
  }

  void finish_two_mode() {
    const auto row_label = [&](Node v) {
      return layout_.has_row_labels ? std::string(row_labels_[v]) : std::to_string(v + 1);
    };
    const Node offset = layout_.has_row_labels ? 0 : height();
    const auto column_label = [&](Node v) {
      return has_header() ? std::string(column_labels_[v]) : std::to_string(offset + v + 1);
    };
    NameTable all;
    for (Node v = 0; v < height(); ++v) all.number(row_label(v));
    for (Node v = 0; v < columns_; ++v) all.number(column_label(v));
    const bool clash = all.size() < height() + columns_;
    if (clash) {
      builder_.remarks.note("its rows and columns share labels, so the nodes are {}, {} and so on",
                            excerpt("row " + row_label(0)), excerpt("column " + column_label(0)));
    } else if (!has_header() && !layout_.has_row_labels) {
      builder_.remarks.detail("rows numbered from 1 and columns after them");
    }
    const auto row_node = [&](Node v) { return (clash ? "row " : "") + row_label(v); };
    const auto column_node = [&](Node v) { return (clash ? "column " : "") + column_label(v); };
    for (Node v = 0; v < height(); ++v) builder_.declare(row_node(v), "");
    for (Node v = 0; v < columns_; ++v) builder_.declare(column_node(v), "");
    cells_.finish_two_mode(row_node, column_node);
  }

  TableSample sample_;
  MatrixLayout layout_;
  Cells cells_;
  NameTable column_labels_;
  NameTable row_labels_;
  std::vector<RowFacts> rows_;
  Node columns_ = 0;
  bool has_totals_ = false;
  bool has_blanks_ = false;
};

}  // namespace

void read_matrix(GraphBuilder& builder) {
  MatrixReader(builder).read(false);
}

void read_two_mode_matrix(GraphBuilder& builder) {
  MatrixReader(builder).read(true);
}

}  // namespace betwixt
