// Graphs from arrays, and to and from graph files.
#pragma once

#include "api/boundary.hpp"

namespace betwixt::python {

using v2::detail::Call;

/// Arrays that Python fills or views.
using Integers = std::shared_ptr<Buffer<std::int64_t>>;
using Reals = std::shared_ptr<Buffer<double>>;

/// The `source` of a graph that is in no file.
constexpr const char* no_source = "";

struct GivenGraph {
  /// One for each label: the label itself, unless there are `texts`. It becomes the label's node,
  /// or -1 if that is dropped.
  Integers labels;
  std::optional<std::string> texts;  ///< with a zero byte after each
  /// Two for each edge: labels, or else places among the labels. They too become nodes.
  Integers ends;
  bool ends_are_labels = false;
  bool directed = false;
  Reals weights;      ///< one for each edge; may be null
  Reals coordinates;  ///< two for each label; may be null
  Warnings warnings;  ///< about how it was given
};

/// The call has the reading options.
v2::Graph make_graph(const GivenGraph& given, const Call& call);

/// The number of the edge between each two nodes of `ends`, or -1 where there is none.
Integers find_edges(const v2::Graph& graph, const Buffer<std::int64_t>& ends);

/// With a zero byte after each.
std::string packed(const TextList& texts);

void save_graph(const v2::Graph& graph, const std::string& path, bool replace);
/// The graph of such a file as it was before, though the file may go.
v2::Graph restore_graph(const std::string& path, const std::string& source);

}  // namespace betwixt::python
