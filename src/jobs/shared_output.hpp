// An HDF5 file that the root writes from what one rank or all ranks hold.
#pragma once

#include <functional>

#include "engine/held_graph.hpp"
#include "io/hdf5/writer.hpp"
#include "io/output_file.hpp"

namespace betwixt {

/// Calls fill(file) on the ranks that hold scores: the root, and the rest of its team.
/// Then calls publish(pending) on the root. If anything fails, all ranks throw.
void write_together(const HeldGraph& held, const Communicator& world, const std::string& path,
                    std::string_view format, const std::function<void(Hdf5Writer&)>& fill,
                    const std::function<void(PendingFile&)>& publish);

}  // namespace betwixt
