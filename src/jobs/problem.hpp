// Brings a graph to the ranks, in either layout.
#pragma once

#include "engine/held_graph.hpp"
#include "engine/teams.hpp"
#include "io/hdf5/graph_file.hpp"

namespace betwixt {

/// `labels` go with `held.graph`.
struct Problem {
  HeldGraph held;
  Labels labels;
  Attributes facts;
};

/// Collective. With `teams` the graph is partitioned; any file but a fitting graph file is then
/// imported first, to a temporary file beside `scratch`.
Problem load_problem(const std::string& path, const ReadOptions& options,
                     const std::optional<Teams>& teams, const std::string& scratch,
                     const Communicator& world, const Notes& notes);

/// Collective. From the graph that an HDF5 file holds, with or without its lengths.
Problem load_stored_problem(const std::string& path, bool weighted,
                            const std::optional<Teams>& teams, const Communicator& world);

}  // namespace betwixt
