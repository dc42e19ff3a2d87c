#include "io/formats/tables/matrix_evidence.hpp"

#include <set>

#include "io/formats/cells.hpp"
#include "io/formats/tables/cell_counts.hpp"
#include "io/formats/tables/column_names.hpp"
#include "io/formats/tables/matrix_layout.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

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

Evidence evidence_of_matrix(const TableSample& sample, const ReadOptions& options) {
  return MatrixClassifier(sample, options).evidence();
}

}  // namespace betwixt
