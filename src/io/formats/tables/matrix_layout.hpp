// Works out from its first rows whether a table is a matrix, and where its labels are.
#pragma once

#include <string>
#include <vector>

#include "io/formats/tables/evidence.hpp"
#include "io/read_options.hpp"
#include "io/text/table_sample.hpp"

namespace betwixt {

/// How the table is laid out, if it is a matrix.
struct MatrixLayout {
  MatrixLayout(const TableSample& sample, const ReadOptions& options);

  [[nodiscard]] std::size_t first_cell() const { return first + (has_row_labels ? 1 : 0); }

  SampleRows body;  ///< of the sample, below the labels of the columns
  std::uint64_t skipped_lines = 0;
  std::size_t first = 0;  ///< the columns before it are empty
  bool has_row_labels = false;
  bool has_named_corner = false;
  std::vector<std::string> column_labels;
};

Evidence evidence_of_matrix(const TableSample& sample, const ReadOptions& options);

/// What a label has in common with R's spelling of it in a header: X7 is 7, and Ann.Lee is Ann Lee.
std::string matrix_label_key(std::string_view label);

}  // namespace betwixt
