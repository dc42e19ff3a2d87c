// What a result records of its graph.
#pragma once

#include "graph/labels.hpp"
#include "support/attributes.hpp"

namespace betwixt {

/// The `source` of a graph that is in no file.
constexpr const char* no_source = "";
/// How a result names the file that its graph came from.
std::string source_name(const std::string& path);

Attributes describe(const Network& network, const std::string& source);

/// "undirected, 5 nodes, 7 edges".
std::string size_in_words(const Attributes& facts);
std::string size_in_words(const Graph& graph);

}  // namespace betwixt
