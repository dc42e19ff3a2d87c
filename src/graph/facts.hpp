// What a result records of its graph.
#pragma once

#include "graph/labels.hpp"
#include "support/attributes.hpp"

namespace betwixt {

/// The `source` of a graph that is in no file.
constexpr const char* no_source = "";
/// How a result names the file that its graph came from.
std::string source_name(const std::string& path);

/// `left_out` lists the labels and names of the nodes that the user has left out, as a row of CSV.
/// Tables of weights and trips may still name them.
Attributes describe(const Network& network, const std::string& source,
                    const std::string& left_out = "");
std::string left_out_in(const Attributes& facts);
std::uint64_t zones_in(const Attributes& facts);

/// "undirected, 5 nodes, 7 edges".
std::string size_in_words(const Attributes& facts);
std::string size_in_words(const Graph& graph);

}  // namespace betwixt
