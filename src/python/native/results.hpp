// Results of the library, with what else a result file has.
#pragma once

#include "io/hdf5/result_file.hpp"
#include "python/native/graphs.hpp"

namespace betwixt::python {

struct Found {
  enum class Kind : std::uint8_t { result, checkpoint, backbone };

  v2::Result result;
  Record record;  ///< of a backbone: that of the result which it is from
  Kind kind = Kind::result;
  /// A file has the labels, and the edges only if they are scored. That is then all that the
  /// result's graph has.
  bool has_graph = true;
  Attributes summary{};  ///< of a backbone

  [[nodiscard]] const Scores& scores() const { return result.data().outcome.scores; }
  [[nodiscard]] const Network& network() const { return result.graph().data().network; }
};

v2::Result result_with(const v2::Graph& graph, Scores scores, const Record& record);

/// Its options, and any `seed`, are in the call. `files` are those of its options that are tables,
/// and `command_line` is the call as the user made it.
Found run_measure(const v2::Graph& graph, const std::string& measure,
                  const std::map<std::string, std::string>& files, const std::string& command_line,
                  Call call);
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
