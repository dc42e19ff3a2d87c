// The columns of a table of weights or trips: those that the user names, and the one of the
// numbers.
#pragma once

#include "io/pairs/table_builder.hpp"

namespace betwixt {

/// A table's first rows, and the names above them.
struct NamedColumns {
  SampleRows data;
  Row names;              ///< empty without a header
  std::size_t shift = 0;  ///< 1 if the first column has no name above it, as R writes it

  [[nodiscard]] std::string_view name(std::size_t column) const { return names[column - shift]; }
  /// "'jobs'" or "column 3".
  [[nodiscard]] std::string in_words(std::size_t column) const;
  [[nodiscard]] std::string in_words(std::span<const std::size_t> columns) const;
  /// Those that have a name or any cell.
  [[nodiscard]] std::vector<std::size_t> used() const;
  /// The columns that a row should have.
  [[nodiscard]] std::size_t width() const;
  /// Whether the column only numbers the rows, as pandas and R do.
  [[nodiscard]] bool numbers_rows(std::size_t column) const;
  /// The rows whose cell in this column names a node.
  [[nodiscard]] std::size_t known_in(std::size_t column, const NodeFinder& finder) const;
};

bool names_an_amount(std::string_view name);

/// What the user has named: the columns of the nodes, or none, and perhaps that of the numbers.
struct WantedColumns {
  std::vector<std::size_t> nodes;
  std::optional<std::size_t> numbers;
};

/// The names in the table builder's options. One with a comma stays whole if the `header` has it.
std::vector<std::string> wanted_names(const TableBuilder& builder, const Row& header);
/// For a table with so many columns of `nodes`. Refuses a column that it lacks.
WantedColumns wanted_columns(const NamedColumns& table, std::size_t nodes,
                             const TableBuilder& builder);

/// The `wanted` one, or the one beside those of the `nodes` which is named as such or has numbers.
/// Nothing if none has; refuses where it would have to guess, and then adds the `advice`.
std::optional<std::size_t> find_number_column(const NamedColumns& table,
                                              std::initializer_list<std::size_t> nodes,
                                              std::optional<std::size_t> wanted,
                                              TableBuilder& builder, std::string_view advice = "");

}  // namespace betwixt
