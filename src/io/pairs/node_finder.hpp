// Finds the node that a cell of a user's table stands for.
#pragma once

#include "io/text/name_table.hpp"

namespace betwixt {

class NodeFinder {
 public:
  /// They must outlive it.
  explicit NodeFinder(const Labels& labels);

  [[nodiscard]] const Labels& labels() const { return labels_; }
  /// Also as a spreadsheet or a data frame writes a label: 7.0, 007 or '=7.
  [[nodiscard]] std::optional<Node> by_label(std::string_view cell) const;
  /// no_node if several nodes have this name.
  [[nodiscard]] std::optional<Node> by_name(std::string_view cell) const;
  [[nodiscard]] bool knows(std::string_view cell) const { return by_label(cell) || by_name(cell); }

 private:
  const Labels& labels_;
  NameTable names_;
  Buffer<Node> named_;  ///< by the number of a name
};

}  // namespace betwixt
