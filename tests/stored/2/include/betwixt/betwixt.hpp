// The library: make or read a graph, run a measure, analyse the scores.
//
//     namespace bx = betwixt::v2;
//     const bx::Graph graph = bx::Graph::read("network.txt.gz");
//     const bx::Result result = bx::betweenness(graph, {.edges = true});
//
// It needs no MPI, prints nothing, keeps no state between calls, and may be called from several
// threads at once. Programs built against it keep working with later versions, without being
// rebuilt.
#pragma once

#include "betwixt/analysis.hpp"
#include "betwixt/measures.hpp"
#include "betwixt/v1.hpp"
