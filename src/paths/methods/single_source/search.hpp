// Searches from one source at a time. Their time depends only on the nodes and arcs that they
// reach, so they are the fall-back for sources that would share no work in a batch.
#pragma once

#include "paths/brandes/search.hpp"

namespace betwixt {

/// For a replicated graph, with or without weights. Its batches have one source, and width 1.
std::unique_ptr<Search> single_search(const SearchScope& scope);

constexpr std::uint64_t single_bytes_per_arc = 16;

}  // namespace betwixt
