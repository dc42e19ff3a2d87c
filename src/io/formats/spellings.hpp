// R writes 100000 as 1e+05, and pandas 2 as 2.0, often in only one of two columns.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "io/text/name_table.hpp"

namespace betwixt {

struct Respelled {
  NameTable labels;
  Buffer<Node> numbers;  ///< in `labels`, of each label as it was
  std::string example;   ///< "'2.0' and '2'"
};

/// The labels with each whole number in one spelling. Nothing if no number has two, or if the file
/// declares both as nodes.
std::optional<Respelled> unite_spellings(const NameTable& labels, std::span<const Node> declared);

}  // namespace betwixt
