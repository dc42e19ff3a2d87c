// What was run, in words that a reader of a page or of one figure can go by.
#pragma once

#include "io/file_names.hpp"
#include "io/hdf5/result_file.hpp"

namespace betwixt {

/// With spaces for underscores.
std::string spaced(std::string name);

/// "betweenness (edges, cutoff 3)": the command with the options that are in force.
std::string run_in_words(const Record& record);
/// "roads.csv: undirected, 5 nodes, 7 edges (largest component)": with the options that shaped it.
std::string input_in_words(const Attributes& graph);
/// "betweenness, cutoff 3, normalized": with the options that change what the numbers mean.
std::string measure_in_words(const std::string& measure, const Attributes& parameters);
/// "roads.csv: betweenness (edges, cutoff 3)".
std::string subject_of(const Record& record);

/// With a capital and a full stop.
std::string as_sentence(std::string clause);

}  // namespace betwixt
