// The start of an edge list, parted into its titles, its header and its data.
#pragma once

#include "io/formats/tables/column_facts.hpp"
#include "io/formats/tables/column_names.hpp"
#include "io/read_options.hpp"

namespace betwixt {

/// A table's first rows, and the names above them.
struct NamedColumns {
  SampleRows data;
  Row names;  ///< from the header, or from a comment such as "# source target"; else empty
  /// Each row starts with a name of its own, as R writes them. `names` has an empty one for those.
  bool has_row_names = false;

  void add_row_names() {
    names.prepend_empty_field();
    has_row_names = true;
  }
  /// "'jobs'" or "column 3".
  [[nodiscard]] std::string in_words(std::size_t column) const;
  [[nodiscard]] std::string in_words(std::span<const std::size_t> columns) const;
  /// ". Its header is 'a', 'b'", or nothing.
  [[nodiscard]] std::string header_in_words() const;
  /// Those that have a name or any cell.
  [[nodiscard]] std::vector<std::size_t> used() const;
  /// The columns that a row should have.
  [[nodiscard]] std::size_t width() const;
  /// Whether the column only numbers the rows, as pandas and R do.
  [[nodiscard]] bool numbers_rows(std::size_t column) const;
};

struct HeadedTable : NamedColumns {
  /// It refers to the sample.
  HeadedTable(const TableSample& sample, const ReadOptions& options);

  [[nodiscard]] ColumnFacts facts(std::size_t column) const {
    return {data, column, names[column]};
  }
  [[nodiscard]] std::size_t first_column() const {
    return has_row_names ? 1 : first_used_column(data);
  }
  /// Whether the first row of data has two labels that never come again, as a header would.
  [[nodiscard]] bool first_row_stands_alone(EndColumns ends) const;

  bool may_have_row_names = false;
  std::size_t titles = 0;
  bool has_header = false;
  std::uint64_t skipped_lines = 0;  ///< above the data
  bool is_whole;

 private:
  [[nodiscard]] Evidence evidence_of_row_names(Delimiter delimiter) const;
};

}  // namespace betwixt
