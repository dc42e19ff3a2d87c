// Brings a graph to the ranks, in either layout.
#pragma once

#include "cli/computation.hpp"
#include "io/hdf5/graph_file.hpp"

namespace betwixt {

/// Collective. A partitioned run on any file but a fitting graph file imports it first, to a
/// temporary file beside `scratch`.
Problem load_problem(const std::string& path, const ReadOptions& options, bool partitioned,
                     const std::string& scratch, const World& world, const Notes& notes);

/// Collective. From the graph that an HDF5 file holds, as it is.
Problem load_stored_problem(const std::string& path, bool weighted, bool partitioned,
                            const World& world);

/// Collective. The nodes whose labels a file lists, ascending. Refuses labels that the graph lacks.
std::vector<Node> read_node_set(const std::string& path, const Problem& problem);

}  // namespace betwixt
