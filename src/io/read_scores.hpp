// One measure's scores with their labels, from a result or from another tool's table.
#pragma once

#include <string>

#include "analysis/compare.hpp"
#include "io/text/bytes.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// An empty `measure` is the file's main one. With `lenient`, so is one that the file lacks.
Scored read_scored(const std::string& path, const std::string& measure, bool edges, bool lenient,
                   const Notes& notes);

/// Rows of a label, or of an edge's two, and a score.
Scored read_score_table(Input input, const std::string& measure, bool edges, bool lenient);

}  // namespace betwixt
