#include "io/formats/tables/matrix_layout.hpp"

#include <set>

#include "io/formats/cells.hpp"
#include "io/formats/tables/column_names.hpp"
#include "support/text.hpp"

#include <cmath>

namespace betwixt {
namespace {

/// The fields of a row from `first` on.
std::vector<std::string> fields_from(const Row& row, std::size_t first) {
  std::vector<std::string> fields;
  for (std::size_t i = first; i < row.size(); ++i) fields.emplace_back(row[i]);
  return fields;
}

std::vector<std::string> fields_down(SampleRows rows, std::size_t column) {
  std::vector<std::string> fields;
  for (const SampleRow& row : rows) fields.emplace_back(row.fields[column]);
  return fields;
}

bool are_labels(const std::vector<std::string>& texts) {
  const std::set<std::string_view> distinct(texts.begin(), texts.end());
  return !texts.empty() && distinct.size() == texts.size() && !distinct.contains("") &&
         std::none_of(texts.begin(), texts.end(),
                      [](const std::string& text) { return is_fraction(text); });
}

bool has_word(const std::vector<std::string>& texts) {
  return !std::all_of(texts.begin(), texts.end(), Cells::is_cell);
}

/// 0, 1, 2 or 1, 2, 3.
bool counts_up(const std::vector<std::string>& texts) {
  const std::uint64_t start = texts.empty() ? 2 : parse_count(texts[0]).value_or(2);
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (parse_count(texts[i]) != start + i) return false;
  }
  return start < 2;
}

/// 0 for a blank, 1 for a cross, and NaN for other text.
double cell_value(std::string_view text) {
  if (const auto number = parse_local_number(text)) return *number;
  if (!Cells::is_cell(text)) return NAN;
  return is_one_of(lower(text), {"x", "true"}) ? 1 : 0;
}

/// What the cells in the top left corner are like.
struct CellCensus {
  CellCensus(SampleRows rows, std::size_t first) {
    constexpr std::size_t side = 200;
    const std::size_t height = std::min(rows.size(), side);
    const std::size_t width = std::min(std::max(most_fields(rows), first) - first, side);
    const auto at = [&](std::size_t i, std::size_t j) { return rows[i].fields[first + j]; };
    std::size_t zeros = 0;
    for (std::size_t i = 0; i < height && all_cells; ++i) {
      for (std::size_t j = 0; j < width; ++j) {
        const double value = cell_value(at(i, j));
        all_cells = all_cells && Cells::is_cell(at(i, j));
        binary = binary && (value == 0 || value == 1);
        if (value == 0) ++zeros;
        if (j < 2 && value == 0) ++early_zeros.at(j);
        if (j < 2 && is_fraction(at(i, j))) early_fractions.at(j) = true;
        if (i == j) zero_diagonal = zero_diagonal && value == 0;
        if (i == j) even_diagonal = even_diagonal && at(i, j) == at(0, 0);
        if (j < i && i < width) symmetric = symmetric && at(i, j) == at(j, i);
      }
    }
    zero_share =
        static_cast<double>(zeros) / static_cast<double>(std::max<std::size_t>(height * width, 1));
    rows_seen = height;
  }

  /// Whether so many cells are 0, from the first column on, that they cannot be nodes.
  [[nodiscard]] bool is_sparse(double share) const {
    return zero_share >= share && early_zeros[0] * 5 >= rows_seen &&
           early_zeros[1] * 5 >= rows_seen;
  }

  bool all_cells = true;
  bool binary = true;
  bool symmetric = true;
  bool zero_diagonal = true;
  bool even_diagonal = true;
  double zero_share = 0;
  std::size_t rows_seen = 0;
  std::array<std::size_t, 2> early_zeros{};  ///< in the first two columns
  std::array<bool, 2> early_fractions{};
};

/// Labels that are all numbers. The first row of any symmetric matrix is also its first column.
bool has_numbers_for_labels(SampleRows rows, std::size_t first) {
  const std::string_view corner = rows[0].fields[first];
  const auto across = fields_from(rows[0].fields, first + 1);
  const auto down = fields_down(rows.subspan(1), first);
  if (across.size() < 2 || !are_labels(across) || !are_labels(down)) return false;
  // Otherwise it is the first row of a square matrix without a header.
  if (!Cells::is_cell(corner))
    return rows.size() != across.size() || !CellCensus(rows, first + 1).even_diagonal;
  const CellCensus cells(rows.subspan(1), first + 1);
  if (corner.empty())
    return counts_up(across) || cells.binary || !rows[1].fields[first + 1].empty() ||
           across.size() != down.size();
  return corner == "0" && across.size() > 2 && cells.binary && cells.zero_share > 0 &&
         std::equal(down.begin(), down.end(), across.begin(), across.end());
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

class MatrixJudge {
 public:
  MatrixJudge(const TableSample& sample, const ReadOptions& options)
      : sample_(sample),
        options_(options),
        layout_(sample, options),
        body_(layout_.body),
        cells_(body_, layout_.first_cell()),
        columns_(!layout_.column_labels.empty()
                     ? layout_.column_labels.size()
                     : std::max(most_fields(body_), layout_.first_cell()) - layout_.first_cell()) {}

  [[nodiscard]] Evidence evidence() const {
    if (body_.empty() || columns_ < 2) return Evidence::none;
    const bool has_header = !layout_.column_labels.empty();
    if (layout_.has_row_labels && has_header && labels_agree()) return Evidence::clear;
    if (!cells_.all_cells || names_an_edge_list()) return Evidence::none;
    if (layout_.has_row_labels && !are_labels(fields_down(body_, layout_.first)))
      return Evidence::none;
    if (is_ragged_triangle(body_) && body_[0].fields.width() != body_[1].fields.width())
      return could_list_neighbours(body_, layout_.first_cell()) ? Evidence::none : Evidence::clear;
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
    return shared >= 2 && shared * 3 >= 2 * std::min(body_.size(), columns_) &&
           shared * 3 >= body_.size() * 2 && numeric * 2 > body_.size();
  }

  [[nodiscard]] bool names_an_edge_list() const {
    const std::size_t above = sample_.rows.size() - body_.size();
    if (above == 0 || layout_.column_labels.empty()) return false;
    const Row& header = sample_.rows[above - 1].fields;
    const WeightSource weights(options_);
    const auto is_weight = [&](const std::string& name) { return weights.rank(name) > 0; };
    // Among many labels, a few may be words such as "from", "to" or "length".
    return columns_ < 20 &&
           (named_ends(header, columns_ < 6) ||
            (!cells_.binary && paired_names(header) && !counts_by_name()) ||
            std::any_of(layout_.column_labels.begin(), layout_.column_labels.end(), is_weight));
  }

  /// node1, node2, node3.
  [[nodiscard]] bool counts_by_name() const {
    return columns_ > 2 && layout_.column_labels[2].ends_with('3');
  }

  [[nodiscard]] Evidence two_mode_with_labels(bool square) const {
    const bool worded_rows = has_word(fields_down(body_, layout_.first));
    if (body_.size() < 2) return Evidence::none;
    if (square && columns_ >= 3 && cells_.symmetric && cells_.even_diagonal) return Evidence::clear;
    // R and pandas leave the corner empty above row numbers too, but those are numbers.
    if (!layout_.has_named_corner && worded_rows) return Evidence::clear;
    if (cells_.binary && cells_.zero_share > 0 && (columns_ > 2 || worded_rows))
      return Evidence::clear;
    if (columns_ < 3) return Evidence::none;
    if (cells_.is_sparse(0.25)) return Evidence::likely;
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
    if (fractions || (columns_ > 4 && cells_.is_sparse(0.3))) return Evidence::clear;
    if (columns_ >= 8) return Evidence::likely;
    return columns_ > 4 ? Evidence::some : Evidence::none;
  }

  [[nodiscard]] Evidence two_mode_without_labels() const {
    if (columns_ < 3 || body_.size() < 2) return Evidence::none;
    if (cells_.binary && cells_.zero_share > 0)
      return columns_ > 3 || body_.size() > 4 ? Evidence::clear : Evidence::some;
    if (body_.size() > 2 && body_.size() < columns_ && cells_.symmetric && cells_.even_diagonal)
      return Evidence::clear;
    return columns_ > 4 && cells_.is_sparse(0.5) && cells_.early_zeros[1] * 2 >= cells_.rows_seen
               ? Evidence::likely
               : Evidence::none;
  }

  const TableSample& sample_;
  const ReadOptions& options_;
  MatrixLayout layout_;
  SampleRows body_;
  CellCensus cells_;
  std::size_t columns_;
};

}  // namespace

std::string matrix_label_key(std::string_view label) {
  std::string key = column_key(plain_spelling(label, false).value_or(std::string(label)));
  if (key.size() > 1 && key[0] == 'x' && is_digit(key[1])) key.erase(0, 1);
  return key.empty() ? std::string(label) : key;
}

MatrixLayout::MatrixLayout(const TableSample& sample, const ReadOptions& options)
    : body(sample.rows) {
  const auto skip_row = [&] {
    skipped_lines = body[0].last_line;
    body = body.subspan(1);
  };
  // A lower triangle may start with a label alone.
  const auto starts_triangle = [&] {
    return Cells::is_cell(body[0].fields[body[0].fields.size() - 1]) ||
           (body[1].fields.size() == 2 && Cells::is_cell(body[1].fields[1]));
  };
  while (body.size() > 2 && is_title(body[0].fields) && !starts_triangle()) skip_row();
  if (body.empty()) return;
  first = first_used_column(body);
  const Row& top = body[0].fields;
  const SampleRows rest = body.subspan(1);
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
  const bool has_header =
      options.header.value_or(has_word(fields_from(top, first + (worded_rows ? 1 : 0))) ||
                              numbered || one_short || counted_columns);
  if (!has_header) {
    has_row_labels = has_word(fields_down(body, first));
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
                               CellCensus(rest, first).even_diagonal);
  has_row_labels =
      worded_rows || no_corner || top[first].empty() || (labelled_down && !counted_columns);
  has_named_corner = has_row_labels && !no_corner && !top[first].empty();
  column_labels = fields_from(top, first + (has_row_labels && !no_corner ? 1 : 0));
  skip_row();
}

Evidence evidence_of_matrix(const TableSample& sample, const ReadOptions& options) {
  return MatrixJudge(sample, options).evidence();
}

}  // namespace betwixt
