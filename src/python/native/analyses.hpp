// The analyses of results, as the program's commands of those names make them.
#pragma once

#include "io/export/export.hpp"
#include "python/native/results.hpp"
#include "report/whole_report.hpp"

namespace betwixt::python {

/// Scores to compare: a column of a result, `values` for the nodes or edges of a graph, or a file.
struct ScoreSource {
  std::string name;
  std::optional<Found> found;
  std::optional<v2::Graph> graph;
  Reals values;
  std::string path;
  std::string column;  ///< the name of the `values`, if they have one
};

std::vector<Attributes> compare_sources(const std::vector<ScoreSource>& sources,
                                        const std::string& measure, bool edges, bool pairwise,
                                        const Call& call);

/// The prediction, and the figures of each length. `given` or `path` is where the graph of a result
/// is, if the result does not have it. Both may be empty.
std::pair<Found, std::vector<Attributes>> find_scaling(const Found& shells,
                                                       const std::optional<v2::Graph>& given,
                                                       const std::string& path, const Call& call);
/// The backbone, and its nodes in the result's graph.
std::pair<Found, Integers> find_backbone(const Found& found, const std::string& wanted,
                                         const std::optional<v2::Graph>& given,
                                         const std::string& path, const Call& call);

void make_report(const std::vector<std::string>& paths, const ReportOptions& options,
                 const Call& call);
void make_export(const std::string& path, ExportOptions options, const Call& call);

}  // namespace betwixt::python
