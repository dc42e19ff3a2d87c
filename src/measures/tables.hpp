// The options that are tables: sets of nodes, weights and trips.
#pragma once

#include "measures/parameters.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// Refuses tables that do not fit a graph of `nodes` nodes, and puts the others in a canonical form
/// that does not depend on the order of their rows. Each table also gets a value with a summary and
/// a digest, so that a run is identified by the table's contents and not by its file name.
/// Trips may also name the nodes that are `left_out`; see Graph::left_out.
void settle_tables(const std::vector<TypedField>& fields, Node nodes, Node left_out,
                   Parameters& parameters, const Notes& notes);

}  // namespace betwixt
