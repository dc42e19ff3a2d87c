// The search on graphs that are mostly chains, such as roads. Only the junctions are searched. A
// lane then runs along a chain of length C from junction u to junction w, as far as the nodes x
// along it with
//
//     d(u) + x ≤ (d(w) + C − x) × (1 + tie_tolerance)
#pragma once

#include "paths/search/chains.hpp"
#include "paths/search/search.hpp"

namespace betwixt {

/// For a whole, weighted, undirected graph, without a cutoff. Its DAG has no distances, and visits
/// only the junctions.
std::unique_ptr<Search> chain_search(const SearchScope& scope, const ChainTable& table);
ExtraBytes chain_bytes(const Graph& graph);

}  // namespace betwixt
