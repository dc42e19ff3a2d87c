// Graphs from arrays, and to and from graph files.
#pragma once

#include "python/native/frames.hpp"

namespace betwixt::python {

using v2::detail::Call;

/// Arrays that Python fills or views.
using Integers = std::shared_ptr<Buffer<std::int64_t>>;
using Reals = std::shared_ptr<Buffer<double>>;

template <class To, class Range>
std::shared_ptr<Buffer<To>> array_of(const Range& values) {
  auto array = std::make_shared<Buffer<To>>(values.size());
  std::ranges::transform(values, array->begin(), [](auto value) { return static_cast<To>(value); });
  return array;
}

struct GivenGraph {
  /// One for each label: the label itself, unless there are `texts`. It becomes the label's node,
  /// or -1 if that is dropped.
  Integers labels;
  std::optional<std::string> texts;  ///< with a zero byte after each
  /// Two for each edge: labels, or else places among the labels. They too become nodes.
  Integers ends;
  bool ends_are_labels = false;
  bool directed = false;
  Reals weights;               ///< one for each edge; may be null
  Reals coordinates;           ///< two for each label; may be null
  Warnings warnings;           ///< about how it was given
  std::optional<Frame> frame;  ///< it takes the place of `directed` and `weights`
};

/// The call has the reading options.
v2::Graph make_graph(const GivenGraph& given, const Call& call);

/// The number of the edge between each two nodes of `ends`, or -1 where there is none.
Integers find_edges(const v2::Graph& graph, const Buffer<std::int64_t>& ends);

/// With a zero byte after each.
std::string packed(const TextList& texts);

/// Refuses an output that is not HDF5, or that is the `source` of its graph.
void check_saving(const std::string& path, bool replace, const std::string& source);
void save_graph(const v2::Graph& graph, const std::string& path, bool replace);
/// From what a file holds. Its facts lose what only a file needs.
v2::Graph restored(Network network, const Attributes& stored, const std::string& source,
                   const Warnings& warnings);
/// The graph of such a file as it was before, though the file may go.
v2::Graph restore_graph(const std::string& path, const std::string& source);

}  // namespace betwixt::python
