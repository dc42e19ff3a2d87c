// The nodes of a DL file: its rows and its columns, which may be the same.
#pragma once

#include "io/formats/ucinet_header.hpp"

namespace betwixt {

/// The rows or the columns, numbered from 0.
class DlSide {
 public:
  DlSide(GraphBuilder& builder, const DlHeader::Side& stated);

  /// For a word of a list, which is a number or a label. An embedded label may be new.
  Node number(const std::string& word);
  /// In any letter case, as UCINET has it, unless a label matches exactly.
  [[nodiscard]] std::optional<Node> find(const std::string& label) const;
  /// Labels the next one.
  void add_label(const std::string& label);
  void forget_labels();

  [[nodiscard]] Node size() const {
    return has_labels() ? static_cast<Node>(labels_.size()) : count_;
  }
  [[nodiscard]] bool has_labels() const { return !labels_.empty(); }
  [[nodiscard]] std::string_view label(Node v) const { return labels_[v]; }
  /// Whether each has a label of its own.
  [[nodiscard]] bool is_distinct() const;
  /// Warns if a list named another number of nodes than its header declares.
  void check_count() const;

 private:
  /// Texts, each with the first node that has it.
  struct Index {
    NameTable texts;
    Buffer<Node> nodes;

    void add(std::string_view text, Node v);
    [[nodiscard]] std::optional<Node> find(std::string_view text) const;
  };

  GraphBuilder& builder_;
  Node count_;
  bool embedded_;
  TextList labels_;
  Index exact_;
  Index folded_;
};

/// Gives the nodes the file's labels if those tell them apart. Otherwise it numbers them, the
/// columns after the rows, and the labels become names.
class DlLabels {
 public:
  /// Declares the nodes. In a network of one mode, `rows` and `columns` are one object.
  DlLabels(GraphBuilder& builder, const DlSide& rows, const DlSide& columns);

  [[nodiscard]] std::string row(Node v) const { return label(rows_, v, 0); }
  [[nodiscard]] std::string column(Node v) const { return label(columns_, v, first_column_); }

 private:
  [[nodiscard]] std::string label(const DlSide& side, Node v, Node first) const;

  const DlSide& rows_;
  const DlSide& columns_;
  Node first_column_;
  bool numbered_;
};

}  // namespace betwixt
