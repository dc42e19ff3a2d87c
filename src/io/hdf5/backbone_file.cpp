#include "io/hdf5/backbone_file.hpp"

#include "io/hdf5/graph_file.hpp"
#include "io/read_graph.hpp"

namespace betwixt {

void write_backbone_file(const std::string& path, bool replace, const Network& part,
                         const Attributes& summary, const Scores& scores, const Record& origin) {
  Attributes facts = describe(part, path);
  if (part.graph.inverted) facts.set("read_invert_weights", true);
  write_graph_file(path, replace, part, facts, [&](Hdf5Writer& file) {
    file.attributes("/backbone", summary);
    file.attributes("/backbone/graph", origin.graph);
    file.attributes("/backbone/parameters", origin.parameters);
    if (!scores.edges.empty()) write_ends(file, part.graph, 0);
    write_values(file, scores);
    write_warnings(file, origin.warnings);
  });
}

Attributes backbone_summary(const Hdf5Reader& file) {
  Attributes summary = file.attributes("/backbone");
  const std::uint64_t peak = summary.count("percolation_nodes");
  summary.set("percolates", is_clear_peak(file.read<double>("/backbone/mean_cluster", peak, 1)[0]));
  return summary;
}

}  // namespace betwixt
