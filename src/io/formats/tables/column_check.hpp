// Checks two columns that were taken for the nodes only because of their place.
#pragma once

#include "io/formats/graph_builder.hpp"
#include "io/formats/tables/headed_table.hpp"

namespace betwixt {

/// Refuses the table if another pair of columns fits far better, and warns if it may. It always
/// warns where a header has more than three names.
void check_node_columns(GraphBuilder& builder, const HeadedTable& table, EndColumns ends,
                        Delimiter delimiter);

/// Whether two columns make no network: one numbers the rows or holds times, or each only restates
/// the other, as a code does a name.
bool is_idle_pair(const ColumnFacts& first, const ColumnFacts& second);

/// The advice on labels with spaces, between spaces.
std::string how_to_keep_labels_whole();

void warn_of_alternative_columns(GraphBuilder& builder, const HeadedTable& table, EndColumns taken,
                                 EndColumns alternative);

}  // namespace betwixt
