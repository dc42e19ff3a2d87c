// Finds the nodes that the cells of a user's table, or the lines of a list, stand for.
#pragma once

#include <vector>

#include "io/text/bytes.hpp"
#include "io/text/name_table.hpp"
#include "io/text/remarks.hpp"

namespace betwixt {

class NodeFinder {
 public:
  /// The labels must outlive it. `left_out` is that fact of the graph, a list of labels and names.
  explicit NodeFinder(const Labels& labels, std::string_view left_out = "");

  [[nodiscard]] const Labels& labels() const { return labels_; }
  /// Also as a spreadsheet or a data frame writes a label: 7.0, 007 or '=7.
  [[nodiscard]] std::optional<Node> by_label(std::string_view cell) const;
  /// no_node if several nodes have this name.
  [[nodiscard]] std::optional<Node> by_name(std::string_view cell) const;
  /// For a node that the user has left out: a number of its own, past those of the graph.
  [[nodiscard]] std::optional<Node> left_out(std::string_view cell) const;
  [[nodiscard]] bool knows(std::string_view cell) const {
    return by_label(cell) || by_name(cell) || left_out(cell);
  }

 private:
  const Labels& labels_;
  NameTable names_;
  NameTable left_out_;
  Buffer<Node> named_;  ///< by the number of a name
};

/// Whether the cells of one table are labels or names. They are labels, unless more of them match
/// as names, or as many do and their heading says so.
class NameVote {
 public:
  explicit NameVote(const NodeFinder& finder) : finder_(finder) {}

  void add(std::string_view cell, std::uint64_t line);
  /// Warns where the table fits both ways, and means other nodes in each.
  bool goes_by_name(std::string_view heading, Remarks& remarks) const;

 private:
  const NodeFinder& finder_;
  std::uint64_t labelled_ = 0;
  std::uint64_t named_ = 0;
  std::string doubtful_;  ///< the first cell that is one node's label and another's name, in words
};

/// The files of --sources, --zones and their like: one label or name to a line.
/// Refuses a label that the graph lacks, unless it could be a comment, a header or a title.
std::vector<Node> read_label_list(Input input, const std::string& encoding,
                                  const NodeFinder& finder, const Notes& notes);

}  // namespace betwixt
