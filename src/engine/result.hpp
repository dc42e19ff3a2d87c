// The scores of a run and the record of how they were made, in memory or in a file.
#pragma once

#include "engine/scores.hpp"
#include "graph/build.hpp"
#include "graph/labels.hpp"

namespace betwixt {

/// The warnings of a run, which its result keeps for every later reader.
using Warnings = std::vector<std::string>;

/// Forwards to `notes`, and adds each new warning to `kept`, which must outlive the returned Notes.
Notes keeping_warnings(Notes notes, Warnings& kept);
/// Issues each warning again, prefixed with `path`.
void repeat_warnings(const Warnings& warnings, const std::string& path, const Notes& notes);

/// How a result was made.
struct Record {
  std::string command;
  std::string command_line;
  Attributes graph;
  Attributes parameters;
  Attributes run;
  Warnings warnings;

  /// Whether the command is `attack` or `communities`.
  [[nodiscard]] bool is_of_removals() const;
  /// How the run that `stored` describes differs from this one; empty if it is the same run.
  [[nodiscard]] std::vector<std::string> differences_from(const Record& stored) const;
};

/// The nodes and edges to which the scores belong. They are read on demand.
struct Rows {
  std::uint64_t nodes = 0;
  bool has_names = false;
  std::function<Labels(std::uint64_t first, std::uint64_t count)> labels;
  /// The ends of the edges that have scores.
  std::function<Buffer<Edge>(std::uint64_t first, std::uint64_t count)> ends;
  std::function<Network()> network;

  static Rows of(const std::shared_ptr<const Network>& network);
};

/// The scores of a run, the estimate in a checkpoint, or a backbone. A result from open_result()
/// leaves its columns and rows in the file until they are read.
struct Result {
  Record record;
  Scores scores;
  Rows rows;
  /// If false, `rows.network` has no lengths, and has edges only if they are scored.
  bool has_graph = true;
  /// For a backbone: the facts of the whole graph (files of earlier versions lack them). A
  /// backbone's findings are its summary, and its parameters are those of the scores that chose it.
  Attributes origin;
  std::string caveat;          ///< for a checkpoint: a sentence on how unfinished it is
  std::string path;            ///< of its file, if it has one
  std::string version;         ///< of the program that wrote that file
  bool knows_warnings = true;  ///< false for files of earlier versions, which store none

  /// What messages call this result.
  [[nodiscard]] std::string name() const;
  [[nodiscard]] bool is_backbone() const { return record.command == "backbone"; }
  [[nodiscard]] bool has_edge_scores() const { return !scores.edges.empty(); }
  [[nodiscard]] bool only_edges() const { return !is_backbone() && scores.nodes.empty(); }
  [[nodiscard]] const Attributes& findings() const { return scores.findings; }
  /// What `estimate`, `scaling`, `attack` or `communities` said of its result. Empty for any other.
  [[nodiscard]] std::string verdict() const;
  void repeat_warnings(const Notes& notes) const {
    betwixt::repeat_warnings(record.warnings, path, notes);
  }

  /// The names of the columns, the main one first. Refuses `edges` where there are none.
  [[nodiscard]] std::vector<std::string> measures(bool edges) const;
  /// The name of the column `wanted`, or of the main column if `wanted` is empty.
  [[nodiscard]] std::string measure(const std::string& wanted, bool edges) const;
  /// The name of a measure's total within one of the radii. The default is the first measure.
  [[nodiscard]] std::string within(const std::string& measure, double radius, bool edges) const;
  /// The measure's name, with "_estimate" appended if the scores are a checkpoint's estimate.
  [[nodiscard]] std::string title_of(const std::string& measure) const;

  /// Null if there is no such column.
  [[nodiscard]] const Column* find(std::string_view measure, bool edges) const;
  /// column() and curve() report a damaged result if the name is missing.
  [[nodiscard]] const Column& column(std::string_view measure, bool edges) const;
  [[nodiscard]] const Column& curve(std::string_view curve_name) const;
  [[nodiscard]] Labels labels() const { return rows.labels(0, rows.nodes); }
  [[nodiscard]] Buffer<Edge> ends() const { return rows.ends(0, scores.edges.at(0).size()); }

  [[noreturn]] void refuse_edges() const;
  [[noreturn]] void damaged(std::string_view part) const;
};

template <class Table>
std::vector<std::string> names_of(const std::vector<Table>& tables) {
  std::vector<std::string> names;
  names.reserve(tables.size());
  for (const Table& table : tables) names.push_back(table.name);
  return names;
}

}  // namespace betwixt
