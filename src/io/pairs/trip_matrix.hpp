// Trips as a matrix, with a row for each origin and a column for each destination.
#pragma once

#include "graph/build.hpp"
#include "io/pairs/table_builder.hpp"

namespace betwixt {

/// Nothing unless the sample's first row names nodes above their columns. Otherwise the mentions of
/// each trip's ends; their amounts go to the table builder.
std::optional<Buffer<Edge>> read_trip_matrix(TableBuilder& builder, const TableSample& sample);

}  // namespace betwixt
