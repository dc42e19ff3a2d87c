// Works out from its first rows where the labels and the cells of a matrix are.
#pragma once

#include <string>
#include <vector>

#include "io/read_options.hpp"
#include "io/text/table_sample.hpp"

namespace betwixt {

struct MatrixLayout {
  MatrixLayout(const TableSample& sample, const ReadOptions& options);

  [[nodiscard]] std::size_t first_cell() const { return first + (has_row_labels ? 1 : 0); }

  /// If not empty: the column of labels, and then those of cells. All that follows counts columns
  /// in this order.
  std::vector<std::size_t> order;
  std::size_t word_columns = 0;  ///< which that order leaves out
  bool words_come_last = false;  ///< no column of words but the labels comes before a cell

  Row header;
  std::vector<SampleRow> body;  ///< of the sample, below the header
  std::uint64_t skipped_lines = 0;
  std::size_t first = 0;  ///< the columns before it are empty
  bool has_row_labels = false;
  bool has_named_corner = false;
  std::vector<std::string> column_labels;

 private:
  void skip_titles();
  void keep_one_header();
  void order_columns();
  void find_labels(const TableSample& sample, const ReadOptions& options);
};

/// Whether the first rows of a table are those of a matrix.
Evidence evidence_of_matrix(const TableSample& sample, const ReadOptions& options);

}  // namespace betwixt
