// The searches from one source at a time. Their time follows the nodes and arcs that they reach and
// nothing else, so they are the floor for sources that would share nothing in a batch.
#pragma once

#include "paths/brandes/search.hpp"

namespace betwixt {

/// For a whole graph, with or without weights. Its batches have one source, and a width of 1.
std::unique_ptr<Search> single_search(const SearchScope& scope);

constexpr std::uint64_t single_bytes_per_arc = 16;

}  // namespace betwixt
