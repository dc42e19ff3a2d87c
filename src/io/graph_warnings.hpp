// Signs in a finished graph that its file may not say what was meant.
#pragma once

#include <string>

#include "graph/labels.hpp"
#include "io/read_options.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// Marks of missing values, and a word or two among numbers.
void warn_of_stray_words(const Labels& labels, const std::string& file, const Notes& notes);
/// Labels are kept as they are, but two that look the same are more often a slip than two nodes.
void warn_of_lookalikes(const Labels& labels, const std::string& file, const Notes& notes);
/// A table of nodes, of ids and names, reads as an edge list too.
void warn_of_lone_edges(const Graph& graph, const std::string& file, const ReadOptions& options,
                        const Notes& notes);

}  // namespace betwixt
