// The columns of a table of weights or trips: those that the user names, and the one of the
// numbers.
#pragma once

#include "io/formats/tables/headed_table.hpp"
#include "io/pairs/table_builder.hpp"

namespace betwixt {

/// The rows whose cell in this column names a node.
std::size_t known_in(const NamedColumns& table, std::size_t column, const NodeFinder& finder);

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
