// The results of one graph, as the columns that an export writes in any format.
#pragma once

#include <deque>

#include "io/hdf5/result_file.hpp"
#include "io/read_graph.hpp"

namespace betwixt {

class Exported {
 public:
  /// Refuses results of different graphs. A backbone beside them becomes a column of 0 and 1.
  /// `graph` is where the graph is, if it has moved.
  Exported(const std::vector<std::string>& paths, std::string graph, bool degree, Notes notes);

  /// The one whose nodes are the rows.
  [[nodiscard]] const Result& first() const { return results_.front(); }
  [[nodiscard]] const Labels& labels() const { return labels_; }
  [[nodiscard]] bool has_rows(bool edges) const;
  /// Titles that several results have get the names of their files before them.
  std::vector<Column> columns(bool edges, bool with_shells);

  /// These read the graph again, unless a result has what they need.
  const Buffer<Edge>& ends();
  const Graph& graph();
  /// For each edge, as the user's file has them, whether the run inverted them or left them unused.
  /// Empty if it has none.
  Buffer<double> weights();

 private:
  Column membership(const Result& backbone, bool edges);
  void add_degrees(std::vector<Column>& columns, bool edges);
  Buffer<double> unused_weights();

  std::deque<Result> results_;
  std::deque<Result> backbones_;  ///< of their graph
  std::string graph_path_;
  bool degree_;
  Notes notes_;
  Labels labels_;
  std::optional<LoadedGraph> loaded_;
  std::optional<Buffer<Edge>> ends_;
};

}  // namespace betwixt
