// The files of results and of backbones. docs/files.md describes their layout.
#pragma once

#include "io/hdf5/warnings.hpp"

namespace betwixt {

/// Opens a result, the estimate in a checkpoint, or a backbone. Its columns, shells and rows stay
/// in the file until they are read. Only load_scores() reads its pivots.
Result open_result(const std::string& path);
/// Brings the scores of such a result into memory.
void load_scores(Result& result);

/// From one process. A backbone's file holds its graph, and that of a result does `with_graph`.
void write_result_file(const std::string& path, bool replace, const Result& result,
                       bool with_graph = false);
/// Refuses an `output` that is a file which the result was made from.
void check_is_no_source(const Result& result, const std::string& output);

// The parts of such a file. Each rank of a partitioned run writes its own rows with them.

Record read_record(const Hdf5Reader& file);
/// All but `run`, which is only known at the end.
void write_record(Hdf5Writer& file, const Record& record);

/// What the scores are of: the labels, and the ends of the edges of `graph` unless that is null. It
/// has the lists of the nodes from `first` on.
void write_rows(Hdf5Writer& file, const Labels& labels, const Graph* graph, Node first);
/// In their place, links to the file beside this one that has them.
void link_rows(Hdf5Writer& file, const Labels& labels, bool edges, const std::string& path);
void write_values(Hdf5Writer& file, const Scores& scores);
/// Rows and values.
void write_scores(Hdf5Writer& file, const Scores& scores, const Labels& labels,
                  const Graph& graph = {}, Node first = 0);

}  // namespace betwixt
