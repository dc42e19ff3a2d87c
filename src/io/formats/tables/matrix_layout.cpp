#include "io/formats/tables/matrix_layout.hpp"

#include <cmath>
#include <set>

#include "io/formats/cells.hpp"
#include "io/formats/tables/column_facts.hpp"
#include "io/formats/tables/column_names.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Labels that are all numbers. The first row of any symmetric matrix is also its first column.
bool has_numbers_for_labels(SampleRows rows, std::size_t first) {
  const std::string_view corner = rows[0].fields[first];
  const auto across = fields_from(rows[0].fields, first + 1);
  const auto down = fields_down(rows.subspan(1), first);
  if (across.size() < 2 || !are_labels(across) || !are_labels(down)) return false;
  // Otherwise it is the first row of a square matrix without a header.
  if (!Cells::is_cell(corner))
    return rows.size() != across.size() || !CellCounts(rows, first + 1).even_diagonal;
  const CellCounts cells(rows.subspan(1), first + 1);
  if (corner.empty())
    return counts_up(across) || cells.binary || !rows[1].fields[first + 1].empty() ||
           across.size() != down.size();
  if (across.size() < 3 || across != down) return false;
  const auto mark = parse_real(corner);
  if (!mark || std::isnan(*mark)) return true;
  // A first row that rises and has no zero, above rows with many, is no row of the matrix.
  const bool rises = std::ranges::is_sorted(
      across, [](const auto& a, const auto& b) { return parse_count(a) < parse_count(b); });
  const bool has_gaps = cells.zeros > cells.height + cells.cells / 5;
  return corner == "0" && (cells.binary ? cells.zeros > 0 : rises && has_gaps && across.size() > 5);
}

/// Whether the cells from column `first` on are those of a square matrix.
bool is_square_matrix(SampleRows rows, std::size_t first) {
  if (rows.size() < 4 || most_fields(rows) != first + rows.size()) return false;
  const CellCounts cells(rows, first);
  return cells.are_cells() && (cells.zero_diagonal || cells.symmetric);
}

/// Whether it has a word past its first field, and no number.
bool is_worded(const Row& row) {
  const auto fields = fields_from(row, 1);
  return has_word(fields) && std::ranges::none_of(fields, is_number);
}

/// How many of a row's fields come again in a column.
std::size_t shared_labels(const Row& row, SampleRows rows, std::size_t column) {
  const auto fields = fields_from(row, 0);
  const std::set<std::string_view> labels(fields.begin(), fields.end());
  return count_rows(rows, [&](const Row& other) {
    return !other[column].empty() && labels.contains(other[column]);
  });
}

/// Rows that grow or shrink by one cell each.
bool is_ragged_triangle(SampleRows rows) {
  const auto steps_by = [&](std::size_t step) {
    for (std::size_t i = 1; i < rows.size(); ++i) {
      if (rows[i].fields.size() != rows[i - 1].fields.size() + step) return false;
    }
    return true;
  };
  return rows.size() >= 3 && (steps_by(1) || steps_by(SIZE_MAX));
}

/// A list of neighbours has no fractions, and no node twice.
bool could_list_neighbours(SampleRows rows, std::size_t first) {
  return all_rows(rows, [&](const Row& row) {
    return row.size() <= first || are_labels(fields_from(row, first));
  });
}

/// The neighbours of a complete graph, each listed once, form a triangle too.
bool lists_a_clique(SampleRows rows, std::size_t first) {
  std::set<std::string_view> values;
  for (const SampleRow& row : rows) {
    for (std::size_t i = first; i < row.fields.size(); ++i) values.insert(row.fields[i]);
  }
  // Three rows are too few to tell by that.
  return could_list_neighbours(rows, first) &&
         (values.size() <= most_fields(rows) + 1 || rows.size() < 5);
}

class MatrixClassifier {
 public:
  MatrixClassifier(const TableSample& sample, const ReadOptions& options)
      : sample_(sample),
        options_(options),
        layout_(sample, options),
        body_(layout_.body),
        cells_(body_, layout_.first_cell()),
        columns_(!layout_.column_labels.empty()
                     ? layout_.column_labels.size()
                     : std::max(most_fields(body_), layout_.first_cell()) - layout_.first_cell()) {}

  [[nodiscard]] Evidence evidence() const {
    if (most_fields(body_) <= layout_.first_cell() || columns_ < 2) return Evidence::none;
    const bool has_header = !layout_.column_labels.empty();
    if (layout_.has_row_labels && has_header && labels_agree()) return Evidence::clear;
    // An edge list has two columns of text, and may have numbers after them.
    const bool plain =
        layout_.order.empty() || (cells_.binary && columns_ > 2 && layout_.words_come_last);
    if (!plain || !cells_.are_cells() || names_an_edge_list()) return Evidence::none;
    if (layout_.has_row_labels && !are_labels(fields_down(body_, layout_.first)))
      return Evidence::none;
    if (is_ragged_triangle(body_) && body_[0].fields.width() != body_[1].fields.width())
      return lists_a_clique(body_, layout_.first_cell()) ? Evidence::none : Evidence::clear;
    const std::size_t width = body_[0].fields.width();
    const auto fits = [&](const Row& row) { return row.width() == width; };
    const bool blanks_trimmed = sample_.dialect.delimiter != blanks && cells_.binary;
    // A truncated matrix is still one.
    if (!all_rows(body_.first(body_.size() - 1), fits) && !blanks_trimmed) return Evidence::none;
    const std::size_t rows = body_.size();
    const bool square = sample_.is_whole
                            ? rows + sample_.empty_rows >= columns_ &&
                                  rows <= std::max(columns_, width - layout_.first_cell())
                            : rows < columns_;
    if (layout_.has_row_labels && has_header) return two_mode_with_labels(square);
    return square ? of_square() : two_mode_without_labels();
  }

 private:
  [[nodiscard]] bool labels_agree() const {
    std::set<std::string> keys;
    for (const std::string& label : layout_.column_labels) keys.insert(matrix_label_key(label));
    std::size_t shared = 0;
    std::size_t numeric = 0;
    for (const SampleRow& row : body_) {
      shared += keys.erase(matrix_label_key(row.fields[layout_.first]));
      if (Cells::is_cell(row.fields[layout_.first_cell()])) ++numeric;
    }
    // pandas numbers both the rows and the columns of an edge list.
    if (counts_up(layout_.column_labels) && columns_ < 4 && !cells_.binary)
      return body_.size() == columns_ && cells_.symmetric && columns_ == 3;
    return shared >= 2 && shared * 3 >= body_.size() * 2 && numeric * 2 > body_.size();
  }

  [[nodiscard]] bool names_an_edge_list() const {
    if (layout_.column_labels.empty()) return false;
    const Row& header = layout_.header;
    const WeightSource weights(options_);
    const auto is_weight = [&](const std::string& name) { return weights.rank(name) > 0; };
    // Among many labels, a few may be words such as "from", "to" or "length".
    return columns_ < 20 && (named_ends(header, columns_ < 6) ||
                             (!cells_.binary && paired_names(header) && !counts_by_name()) ||
                             std::ranges::any_of(layout_.column_labels, is_weight));
  }

  /// node1, node2, node3.
  [[nodiscard]] bool counts_by_name() const {
    return columns_ > 2 && layout_.column_labels[2].ends_with('3');
  }

  [[nodiscard]] Evidence two_mode_with_labels(bool square) const {
    const bool worded_rows = has_word(fields_down(body_, layout_.first));
    if (body_.size() < 2) return Evidence::none;
    if (square && columns_ >= 3 && cells_.symmetric && cells_.even_diagonal) return Evidence::clear;
    // R and pandas leave the corner empty above the row names of an edge list too.
    if (!layout_.has_named_corner && worded_rows) {
      if (cells_.binary || cells_.early_fractions[0] || cells_.is_sparse(0.1))
        return Evidence::clear;
      return columns_ > 3 ? Evidence::likely : Evidence::some;
    }
    if (cells_.binary && cells_.zeros > 0 && (columns_ > 2 || worded_rows)) return Evidence::clear;
    if (columns_ < 3) return Evidence::none;
    if (cells_.is_sparse(0.25) && (worded_rows || body_.size() > 5)) return Evidence::likely;
    return square && columns_ > 3 && cells_.zero_diagonal ? Evidence::likely : Evidence::none;
  }

  [[nodiscard]] Evidence of_square() const {
    const bool fractions = cells_.early_fractions[0] && cells_.early_fractions[1];
    if (columns_ < 3) return fractions && cells_.symmetric ? Evidence::clear : Evidence::none;
    if (!sample_.is_whole) {
      // The sample holds this few rows only if they are long.
      return could_list_neighbours(body_, layout_.first_cell()) && !cells_.symmetric
                 ? Evidence::some
                 : Evidence::clear;
    }
    if (cells_.binary || (cells_.symmetric && (cells_.even_diagonal || columns_ > 4)))
      return Evidence::clear;
    if (cells_.zero_diagonal) return columns_ > 3 ? Evidence::clear : Evidence::likely;
    if (fractions || (columns_ > 5 && cells_.is_sparse(0.3))) return Evidence::clear;
    if (columns_ >= 8) return Evidence::likely;
    return columns_ > 4 ? Evidence::some : Evidence::none;
  }

  [[nodiscard]] Evidence two_mode_without_labels() const {
    if (columns_ < 3 || body_.size() < 2) return Evidence::none;
    if (cells_.binary && cells_.zeros > 0)
      return columns_ > 3 || body_.size() > 4 ? Evidence::clear : Evidence::some;
    if (body_.size() > 2 && body_.size() < columns_ && cells_.symmetric && cells_.even_diagonal)
      return Evidence::clear;
    return columns_ > 4 && cells_.is_sparse(0.5) && cells_.early_zeros[1] * 2 >= cells_.height
               ? Evidence::likely
               : Evidence::none;
  }

  const TableSample& sample_;
  const ReadOptions& options_;
  MatrixLayout layout_;
  SampleRows body_;
  CellCounts cells_;
  std::size_t columns_;
};

}  // namespace

MatrixLayout::MatrixLayout(const TableSample& sample, const ReadOptions& options)
    : body(sample.rows) {
  skip_titles();
  if (body.empty()) return;
  keep_one_header();
  order_columns();
  find_labels(sample, options);
}

void MatrixLayout::skip_titles() {
  // A lower triangle may start with a label alone.
  const auto starts_triangle = [&] {
    return Cells::is_cell(body[0].fields[body[0].fields.size() - 1]) ||
           (body[1].fields.size() == 2 && Cells::is_cell(body[1].fields[1]));
  };
  // PHYLIP starts with the number of rows.
  const auto counts_rows = [&] {
    return body[0].fields.size() == 1 && parse_count(body[0].fields[0]) &&
           !Cells::is_cell(body[1].fields[0]);
  };
  while (body.size() > 2 && ((is_title(body[0].fields) && !starts_triangle()) || counts_rows())) {
    skipped_lines = body[0].last_line;
    body.erase(body.begin());
  }
}

/// Groups of columns may be named above the labels, and units below them.
void MatrixLayout::keep_one_header() {
  const auto end =
      std::ranges::find_if_not(body, [](const SampleRow& row) { return is_worded(row.fields); });
  if (end - body.begin() < 2 || end - body.begin() > 4 || end == body.end()) return;
  if (std::any_of(end, body.end(), [](const SampleRow& row) { return is_worded(row.fields); }))
    return;
  const SampleRows rest(end, body.end());
  const auto merit = [&](const SampleRow& row) {
    const auto fields = fields_from(row.fields, 0);
    return std::pair(shared_labels(row.fields, rest, first_used_column(rest)),
                     std::set<std::string>(fields.begin(), fields.end()).size());
  };
  const auto best =
      std::max_element(body.begin(), end,
                       [&](const SampleRow& a, const SampleRow& b) { return merit(a) < merit(b); });
  SampleRow kept{best->fields, (end - 1)->last_line};
  *body.erase(body.begin(), end - 1) = std::move(kept);
}

/// Labels may come last, and remarks on the nodes may stand among the cells.
void MatrixLayout::order_columns() {
  const Row& top = body[0].fields;
  const SampleRows rest = SampleRows(body).subspan(1, std::min<std::size_t>(body.size() - 1, 50));
  if (rest.size() < 2 || top.width() < 4 || top.width() != rest[0].fields.width()) return;
  std::vector<std::size_t> worded;
  std::vector<std::size_t> cells;
  const std::size_t end = most_fields(body);
  for (std::size_t i = first_used_column(body); i < end; ++i) {
    const std::size_t words =
        count_rows(rest, [&](const Row& row) { return !Cells::is_cell(row[i]); });
    const std::size_t numbers = count_rows(rest, [&](const Row& row) { return is_number(row[i]); });
    (words > numbers ? worded : cells).push_back(i);
  }
  if (worded.empty() || worded.size() > 32 || cells.size() < 2 ||
      (worded.size() == 1 && worded[0] < cells[0])) {
    return;
  }
  const auto merit = [&](std::size_t i) {
    return std::pair(shared_labels(top, rest, i), are_labels(fields_down(rest, i)));
  };
  std::size_t labels = *std::ranges::max_element(
      worded, [&](std::size_t a, std::size_t b) { return merit(a) < merit(b); });
  // Numbers may be the labels, with names beside them.
  if (cells[0] < worded[0] && merit(labels) < merit(cells[0]) &&
      shared_labels(top, rest, cells[0]) > 1) {
    labels = cells[0];
    cells.erase(cells.begin());
  }
  std::erase(worded, labels);
  word_columns = worded.size();
  words_come_last = worded.empty() || worded[0] > cells.back();
  order.push_back(labels);
  order.insert(order.end(), cells.begin(), cells.end());
  for (SampleRow& row : body) row.fields.rearrange(order);
}

void MatrixLayout::find_labels(const TableSample& sample, const ReadOptions& options) {
  first = first_used_column(body);
  const Row& top = body[0].fields;
  const SampleRows rest = SampleRows(body).subspan(1);
  const bool numbered = !rest.empty() && has_numbers_for_labels(body, first);
  const bool worded_rows = has_word(fields_down(rest, first));
  // R writes no corner, and pandas numbers the columns.
  const bool one_short = !rest.empty() && most_fields(rest) == top.size() + 1 &&
                         top.width() + 1 == rest[0].fields.width() &&
                         are_labels(fields_from(top, first));
  const bool counted_columns =
      top.size() > first + 2 && counts_up(fields_from(top, first)) &&
      (!sample.is_whole ? rest.size() < top.size() - first && top.size() > 20
                        : rest.size() == top.size() - first);
  const bool numbers_above = are_labels(fields_from(top, first)) &&
                             top.size() == first + rest.size() && is_square_matrix(rest, first);
  const bool has_header =
      options.header.value_or(has_word(fields_from(top, first + (worded_rows ? 1 : 0))) ||
                              numbered || one_short || counted_columns || numbers_above);
  if (!has_header) {
    const auto down = fields_down(body, first);
    has_row_labels = has_word(down) || (are_labels(down) && is_square_matrix(body, first + 1)) ||
                     (down.size() > 3 && top.size() > first + 8 && counts_up(down) &&
                      CellCounts(body, first + 1).is_sparse(0.5));
    // The first column of a matrix with blanks may be empty.
    if (!has_row_labels && body.size() + sample.empty_rows == top.width()) first = 0;
    const Row& comment = sample.last_comment.fields;
    if (!has_row_labels && comment.size() == top.size() && are_labels(fields_from(comment, 0)) &&
        !named_ends(comment, true) && comment.size() > 2 && first == 0) {
      column_labels = fields_from(comment, 0);
    }
    return;
  }
  const bool no_corner =
      !top[first].empty() && !rest.empty() &&
      (most_fields(rest) > top.size() || (worded_rows && top[first] == rest[0].fields[first]));
  const bool labelled_down = !rest.empty() && are_labels(fields_down(rest, first)) &&
                             !(sample.is_whole && rest.size() == top.size() - first &&
                               CellCounts(rest, first).even_diagonal);
  has_row_labels =
      worded_rows || no_corner || top[first].empty() || (labelled_down && !counted_columns);
  has_named_corner = has_row_labels && !no_corner && !top[first].empty();
  column_labels = fields_from(top, first + (has_row_labels && !no_corner ? 1 : 0));
  header = top;
  skipped_lines = body[0].last_line;
  body.erase(body.begin());
}

Evidence evidence_of_matrix(const TableSample& sample, const ReadOptions& options) {
  return MatrixClassifier(sample, options).evidence();
}

}  // namespace betwixt
