// A graph with its labels, coordinates, weights and scores, for Gephi and Cytoscape. `weight` is
// what the user's file has. Where the run inverted that, `length` is what it used.
#pragma once

#include "io/export/exported.hpp"
#include "io/output_file.hpp"

namespace betwixt {

void export_graphml(Exported& results, TextOutput& out);
void export_gexf(Exported& results, TextOutput& out);

}  // namespace betwixt
