// A breadth-first search that finds only the visits of each level, and leaves the DAG arcs to a
// DagArcFinder. So it can take a wide level bottom-up: a node that some lanes have not reached
// scans its neighbours, and stops once all those lanes are found.
//
// Beamer, Asanović and Patterson, "Direction-optimizing breadth-first search", SC12 (2012).
#pragma once

#include "paths/brandes/search.hpp"

namespace betwixt {

/// For a replicated, unweighted graph. Unless `keeps_dag_arcs`, each pass recomputes the arcs.
std::unique_ptr<Search> level_search(const SearchScope& scope, bool keeps_dag_arcs);

}  // namespace betwixt
