// Which two columns of an edge list hold its nodes.
#pragma once

#include "io/formats/graph_builder.hpp"
#include "io/formats/tables/headed_table.hpp"

namespace betwixt {

struct NodeColumns {
  EndColumns ends;
  /// The first two after any row numbers. What follows them is "the third column".
  EndColumns usual;
  bool arrows = false;  ///< a -> b
};

/// By the option `columns`, or else by their names, or else by their place, if the rest of the
/// table agrees with that.
NodeColumns find_node_columns(GraphBuilder& builder, const HeadedTable& table, Delimiter delimiter);

/// By its name, or by its number from 1. Refuses a column that the table lacks.
std::size_t wanted_column(const GraphBuilder& builder, const HeadedTable& table,
                          const std::string& wanted);

}  // namespace betwixt
