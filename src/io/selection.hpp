// The options that keep a part of a graph, or make zones of its nodes, whatever it was read from.
#pragma once

#include "graph/facts.hpp"
#include "io/read_options.hpp"

namespace betwixt {

/// Applies the zones, the lists of what to leave out, `drop_isolated` and `largest_component`, in
/// this order. `left_out` is as left_out_in() gives it, and gains the nodes that are left out now.
void select_part(Network& network, const ReadOptions& options, std::string& left_out,
                 const Notes& notes);

}  // namespace betwixt
