// One edge to a row: SNAP, CSV, TSV and their many relatives.
#pragma once

#include "io/formats/tables/edge_layout.hpp"

namespace betwixt {

void read_edge_list(GraphBuilder& builder);

/// The cells of one row that matter, from a file or from a table in memory.
struct EdgeCells {
  std::string_view tail, head, weight, direction, reverse_weight;
};

/// Adds the row's edge or arcs.
void add_row(GraphBuilder& builder, const EdgeLayout& layout, const EdgeCells& cells);

}  // namespace betwixt
