// A breadth-first search that finds only the visits of its levels, and leaves the DAG arcs to a
// DagArcFinder. That lets it take a wide level from the other side: a node that some lanes have not
// yet come to asks its neighbours, and stops as soon as it has heard of all.
//
// Beamer, Asanović and Patterson, "Direction-optimizing breadth-first search", SC12 (2012).
#pragma once

#include "paths/brandes/search.hpp"

namespace betwixt {

/// For a whole graph without lengths. Unless it `keeps_dag_arcs`, each pass finds them again.
std::unique_ptr<Search> level_search(const SearchScope& scope, bool keeps_dag_arcs);

}  // namespace betwixt
