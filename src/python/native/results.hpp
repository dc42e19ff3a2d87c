// Results for Python: from a measure, from a file, and to a file.
#pragma once

#include "python/native/graphs.hpp"

namespace betwixt::python {

/// By option: the name of a file; or a DataFrame as CSV, and whether that has a header.
using GivenTables = std::map<std::string, std::variant<std::string, std::pair<std::string, bool>>>;

/// The installed type keeps a result alive, with the graph that has its rows.
using Found = v2::Result;

/// Its options, and any `seed`, are in the call. `files` are those of its options that are tables,
/// and `command_line` is the call as the user made it.
Found run_measure(const v2::Graph& graph, const std::string& measure, const GivenTables& files,
                  const std::string& command_line, Call call);
/// What closeness finds for each node if only these others count.
Found closeness_among(const v2::Graph& graph, const std::vector<Node>& others, const Call& call);

/// A result, the estimate in a checkpoint, or a backbone.
Found load_result(const std::string& path);
/// The file holds a graph that is in no other, and `with_graph` any that the result has.
void save_result(const Found& found, const std::string& path, bool replace, bool with_graph);

/// The graph that it was computed on: the `given` one if that is it, else its own, else that in the
/// file at `path` or in the one that it names.
v2::Graph graph_behind(const Found& found, const std::optional<v2::Graph>& given,
                       const std::string& path);

}  // namespace betwixt::python
