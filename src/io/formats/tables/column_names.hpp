// What the names in a header say about their columns.
#pragma once

#include <optional>

#include "io/text/table.hpp"

namespace betwixt {

struct EndColumns {
  std::size_t source = 0;
  std::size_t target = 1;

  [[nodiscard]] bool has(std::size_t column) const { return column == source || column == target; }
  bool operator==(const EndColumns&) const = default;
};

/// The columns with a pair of names such as "Source ID" and "Target ID", or from and to. In a row
/// that is `known` to be a header, also names that could be labels, such as u and v.
/// Names of one pattern go first. Others, such as "Source" and "Target Label", are `mixed`.
std::optional<EndColumns> named_ends(const Row& row, bool known = false, bool mixed = true);

/// The first two columns whose names differ in one word, as those of two nodes do: ":START_ID" and
/// ":END_ID", "Interactor A" and "Interactor B", head and tail. The contents should agree.
std::optional<EndColumns> paired_names(const Row& row);

/// The column of exactly this name, or else of this name in another case or punctuation.
std::optional<std::size_t> column_named(const Row& row, std::string_view name);

/// Whether a column of this name identifies the nodes of a table of nodes.
bool names_an_id(std::string_view name);
bool names_a_layer(std::string_view name);
bool names_a_total(std::string_view name);
bool names_a_time(std::string_view name);
/// Whether a column of this name numbers or identifies the rows.
bool names_a_row_id(std::string_view name);

}  // namespace betwixt
