// One measure's scores with their labels, from a result or from another tool's table.
#pragma once

#include <string>
#include <vector>

#include "graph/build.hpp"
#include "graph/labels.hpp"
#include "io/text/bytes.hpp"
#include "support/notes.hpp"

namespace betwixt {

struct Scored {
  std::string name;
  std::string measure;
  Labels labels;
  /// The two labels of each score's edge. For nodes, both are the node's.
  Buffer<Edge> items;
  Buffer<double> values;
  bool directed = true;     ///< a table does not say; it then follows what it is compared with
  double core_seconds = 0;  ///< 0 if not known
};

/// An empty `measure` is the file's main one. With `lenient`, so is one that the file lacks.
Scored read_scored(const std::string& path, const std::string& measure, bool edges, bool lenient,
                   const Notes& notes);

/// Rows of a label, or of an edge's two, and a score.
Scored read_score_table(Input input, const std::string& measure, bool edges, bool lenient);

}  // namespace betwixt
