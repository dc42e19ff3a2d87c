// Reads a graph from any file that holds one.
#pragma once

#include "graph/facts.hpp"
#include "io/formats/formats.hpp"

namespace betwixt {

struct LoadedGraph {
  Network network;
  Attributes facts;    ///< what a result stores under /graph
  Attributes reading;  ///< format, loops_dropped, repeats_merged
  bool has_unused_weights = false;
  std::string left_out{};  ///< as in describe()
};

/// `path` may be "-". Refuses a malformed file, naming the line and the cause.
LoadedGraph read_graph(const std::string& path, const ReadOptions& options, const Notes& notes);

/// The same for a text format, before select_part() and without the facts.
LoadedGraph read_text_graph(Input input, const ReadOptions& options, const Notes& notes);
/// Its last step, once the builder has all the edges. `known` is as for GraphBuilder::finish().
LoadedGraph finish_reading(GraphBuilder& builder, const Format& format, const Notes& notes,
                           std::optional<Labels> known = {});

/// Applies `weighted`, `min_weight` and `directed` to a finished graph, and inverts its lengths if
/// that is still to do.
Graph adapted(Graph graph, const ReadOptions& options, bool invert);

/// Whether the lengths of the graph that these give are the inverses of the user's weights.
bool inverts(const std::string& path, const ReadOptions& options);

/// The graph that a result was computed on, from `path` or else from the file that it names.
LoadedGraph read_graph_behind(const Attributes& facts, const std::string& path, const Notes& notes);

/// The name of its file, and its size.
std::string graph_in_words(const Attributes& facts);

}  // namespace betwixt
