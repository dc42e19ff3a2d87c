// The options that are tables: sets of nodes, weights and trips.
#pragma once

#include "measures/parameters.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// Refuses tables that do not fit a graph of so many `nodes`, and gives the others one form,
/// whatever the order of their rows. Each gets a value that describes it, with a digest: so it is
/// part of a run's identity by its contents, and not by the name of its file.
void settle_tables(const std::vector<TypedField>& fields, Node nodes, Parameters& parameters,
                   const Notes& notes);

}  // namespace betwixt
