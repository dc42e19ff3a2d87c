// The result file. docs/files.md describes its layout.
#pragma once

#include "analysis/scaling.hpp"
#include "engine/scores.hpp"
#include "graph/build.hpp"
#include "io/hdf5/warnings.hpp"

namespace betwixt {

/// How a result was made.
struct Record {
  std::string command;
  std::string command_line;
  Attributes graph;
  Attributes parameters;
  Attributes run;
  Warnings warnings;

  static Record read(const Hdf5Reader& file);
  /// All but `run`, which is only known at the end.
  void write(Hdf5Writer& file) const;

  /// How the run that `stored` describes differs from this one; empty if it is the same run.
  [[nodiscard]] std::vector<std::string> differences_from(const Record& stored) const;
};

/// What the scores are of: the labels, and the ends of the edges of `graph` unless that is null. It
/// has the lists of the nodes from `first` on.
void write_rows(Hdf5Writer& file, const Labels& labels, const Graph* graph, Node first);
void write_ends(Hdf5Writer& file, const Graph& graph, Node first);
/// In their place, links to the file beside this one that has them.
void link_rows(Hdf5Writer& file, const Labels& labels, bool edges, const std::string& path);
void write_values(Hdf5Writer& file, const Scores& scores);

/// Rows and values.
void write_scores(Hdf5Writer& file, const Scores& scores, const Labels& labels,
                  const Graph& graph = {}, Node first = 0);

/// A whole result, from one process. It has the `graph` itself too, if `holds_graph`.
void write_result_file(const std::string& path, bool replace, const Record& record,
                       const Scores& scores, const Labels& labels, const Graph& graph = {},
                       bool holds_graph = false);

/// A result, the estimate in a checkpoint, or the scores of a backbone.
class Result {
 public:
  explicit Result(const std::string& path);

  [[nodiscard]] const Hdf5Reader& file() const { return file_; }
  [[nodiscard]] const Record& record() const { return record_; }
  [[nodiscard]] bool is_backbone() const { return file_.format() == graph_format; }
  /// Whether it is of `attack` or `communities`.
  [[nodiscard]] bool is_of_removals() const;
  /// For a checkpoint, a sentence that says how unfinished it is. Otherwise empty.
  [[nodiscard]] std::string caveat() const;
  /// That, and all those of its run.
  [[nodiscard]] Warnings warnings() const;
  void repeat_warnings(const Notes& notes) const {
    betwixt::repeat_warnings(warnings(), file_.path(), notes);
  }
  /// Refuses an `output` that is a file which it was made from.
  void check_is_no_source(const std::string& output) const;

  /// What `estimate`, `scaling`, `attack` or `communities` said of its result. Empty for any other.
  [[nodiscard]] std::string verdict() const;
  [[nodiscard]] Attributes findings() const { return file_.attributes("/findings"); }

  /// The datasets of scores, the main one first. Refuses `edges` where there are none.
  [[nodiscard]] std::vector<std::string> measures(bool edges) const;
  /// The one that `wanted` names, or the main one if that is empty.
  [[nodiscard]] std::string measure(const std::string& wanted, bool edges) const;
  /// With a mark if it is a checkpoint's estimate.
  [[nodiscard]] std::string title_of(const std::string& measure) const;
  [[nodiscard]] static bool is_whole(std::string_view measure) {
    return measure == removal_step || measure == community;
  }
  /// The name of a measure's total within one of the radii of `shells`.
  [[nodiscard]] std::string within(const std::string& measure, double radius, bool edges) const;
  [[nodiscard]] static std::string path_of(const std::string& measure, bool edges) {
    return (edges ? "/edges/" : "/nodes/") + measure;
  }
  [[nodiscard]] Buffer<double> scores(const std::string& measure, bool edges) const;
  /// The same, where higher is more important.
  [[nodiscard]] Buffer<double> ranking_scores(const std::string& measure, bool edges) const {
    return as_scores(measure, scores(measure, edges));
  }
  /// Those of all the measures.
  [[nodiscard]] Scores columns() const;
  /// With the shells, the curves, the pivots and the findings: what write_values() wrote.
  [[nodiscard]] Scores all_scores() const;
  [[nodiscard]] bool has_edge_scores() const { return file_.has("/edges"); }
  [[noreturn]] void refuse_edges() const;
  /// Of the edges that have scores.
  [[nodiscard]] Buffer<Edge> ends() const;
  /// Refuses any result but a finished one of `shells`. The rows are read from this object.
  [[nodiscard]] ShellScores shells() const;
  /// Whether it has scores for edges alone.
  [[nodiscard]] bool only_edges() const { return !is_backbone() && measures(false).empty(); }

 private:
  void check_linked_rows() const;

  Hdf5Reader file_;
  Record record_;
};

}  // namespace betwixt
