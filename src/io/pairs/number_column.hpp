// Which column of a table has the weights, or the amounts of the trips.
#pragma once

#include "io/pairs/ledger.hpp"

namespace betwixt {

/// A table's first rows, and the names above them.
struct NamedColumns {
  SampleRows data;
  Row names;              ///< empty without a header
  std::size_t shift = 0;  ///< 1 if the first column has no name above it, as R writes it

  [[nodiscard]] std::string_view name(std::size_t column) const { return names[column - shift]; }
  /// "'jobs'" or "column 3".
  [[nodiscard]] std::string in_words(std::size_t column) const;
  /// The columns that a row should have.
  [[nodiscard]] std::size_t width() const;
  /// Whether the column only numbers the rows, as pandas and R do.
  [[nodiscard]] bool numbers_rows(std::size_t column) const;
  /// The rows whose cell in this column names a node.
  [[nodiscard]] std::size_t known_in(std::size_t column, const NodeFinder& finder) const;
};

bool names_an_amount(std::string_view name);

/// The one that was asked for, or the one beside those that are `taken` which is named as such or
/// has numbers. Nothing if none has; refuses where it would have to guess.
std::optional<std::size_t> find_number_column(const NamedColumns& table,
                                              std::initializer_list<std::size_t> taken,
                                              Ledger& ledger);

}  // namespace betwixt
