// What the sampled labels and cells of a possible matrix are like.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "io/text/table_sample.hpp"

namespace betwixt {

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
