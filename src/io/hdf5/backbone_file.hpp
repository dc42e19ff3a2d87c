// A backbone's file: a graph file with the curves, and with the scores that its nodes and edges
// have in the whole graph. Result reads those.
#pragma once

#include "analysis/backbone.hpp"
#include "io/hdf5/result_file.hpp"

namespace betwixt {

/// `scores` are those of scores_within(). `origin` is the result's record, with all the warnings.
void write_backbone_file(const std::string& path, bool replace, const Network& part,
                         const Attributes& summary, const Scores& scores, const Record& origin);

/// With `percolates`, which earlier versions did not store.
Attributes backbone_summary(const Hdf5Reader& file);

/// The facts of the whole graph. Empty in a file of an earlier version.
inline Attributes backbone_origin(const Hdf5Reader& file) {
  return file.attributes("/backbone/graph");
}

}  // namespace betwixt
