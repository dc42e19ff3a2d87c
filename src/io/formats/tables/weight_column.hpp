// Which column of an edge list holds its weights.
#pragma once

#include "io/formats/tables/node_columns.hpp"

namespace betwixt {

/// By the option `weight_column`, or else by its name, or else the third. Also tells the graph
/// builder's weights what the choices were.
std::optional<std::size_t> find_weight_column(GraphBuilder& builder, const HeadedTable& table,
                                              const NodeColumns& nodes);

}  // namespace betwixt
