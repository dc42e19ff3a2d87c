// What the sampled values of a column are like, and how far two columns hold the same labels.
#pragma once

#include <array>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/text/table_sample.hpp"

namespace betwixt {

struct ColumnFacts {
  /// `column_name` is empty without a header.
  ColumnFacts(SampleRows rows, std::size_t column, std::string_view column_name);

  [[nodiscard]] std::size_t distinct() const { return counts.size(); }
  [[nodiscard]] bool is_numeric() const { return filled > 0 && numbers * 10 >= filled * 9; }
  [[nodiscard]] bool is_unique() const { return distinct() == values.size(); }
  /// Whole numbers from -10 to 10, as ratings and small counts are.
  [[nodiscard]] bool is_small() const { return is_numeric() && low >= -10 && high <= 10; }
  /// Dates or times of day, or a column that is named as a time.
  [[nodiscard]] bool is_time() const;
  /// Also numbers that could be years, or seconds since 1970.
  [[nodiscard]] bool may_be_time() const;

  std::size_t index;
  std::string_view name;
  std::vector<std::string> values;  ///< with whole numbers in one spelling
  std::unordered_map<std::string, std::size_t> counts;
  std::size_t filled = 0;
  std::size_t numbers = 0;
  std::size_t fractions = 0;
  std::size_t dates = 0;
  double low = 0;
  double high = 0;
  bool ascends = true;     ///< numbers that never fall
  std::uint64_t step = 0;  ///< if so, the greatest common divisor of their differences
};

struct Overlap {
  Overlap(const ColumnFacts& a, const ColumnFacts& b);

  /// Of the share of each column's rows whose label is also in the other column: the smaller and
  /// the larger. The start of a sorted list has few sources, so only the larger is high there.
  double mutual = 0;
  double one_sided = 0;
  std::size_t labels = 0;  ///< in both
  /// Small numbers are shared by chance, but then they also meet in one row by chance, in
  /// sum_v count_a(v) count_b(v) / rows of them. The two ends of an edge seldom do.
  double loops = 0;
  double chance_loops = 0;
};

// What the sampled labels and cells of a possible matrix are like.

std::vector<std::string> fields_down(SampleRows rows, std::size_t column);

/// Whether all differ, and none is empty or a fraction.
bool are_labels(const std::vector<std::string>& texts);
/// Whether any could not be a cell.
bool has_word(const std::vector<std::string>& texts);
/// 0, 1, 2 or 1, 2, 3.
bool counts_up(const std::vector<std::string>& texts);

/// What a label has in common with R's spelling of it in a header: X7 is 7, and Ann.Lee is Ann Lee.
std::string matrix_label_key(std::string_view label);

/// Of the top left corner, from column `first` on.
struct CellCounts {
  CellCounts(SampleRows rows, std::size_t first);

  /// A slip of the pen does not make it another kind of table.
  [[nodiscard]] bool are_cells() const {
    return words == 0 || (cells >= 12 && words <= 1 + cells / 100);
  }
  /// Whether so many cells are 0, from the first column on, that they cannot be nodes.
  [[nodiscard]] bool is_sparse(double share) const {
    return static_cast<double>(zeros) >= share * static_cast<double>(cells) &&
           std::min(early_zeros[0], early_zeros[1]) * 5 >= height;
  }

  std::size_t height = 0;
  std::size_t cells = 0;
  std::size_t zeros = 0;
  std::size_t words = 0;
  bool binary = true;
  bool symmetric = true;
  bool zero_diagonal = true;
  bool even_diagonal = true;
  std::array<std::size_t, 2> early_zeros{};  ///< in the first two columns
  std::array<bool, 2> early_fractions{};
};

}  // namespace betwixt
