#pragma once

#include "io/hdf5/result_file.hpp"
#include "io/output_file.hpp"

namespace betwixt {

/// The graph with its labels, coordinates and scores.
void export_graphml(const Result& result, const Network& network, TextOutput& out);

}  // namespace betwixt
