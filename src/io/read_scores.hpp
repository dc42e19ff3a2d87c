// One measure's scores with their labels, from a result or from another tool's table.
#pragma once

#include <string>

#include "analysis/compare.hpp"
#include "engine/result.hpp"
#include "io/text/bytes.hpp"

namespace betwixt {

/// Which column of each result or table is compared. A null `reference` stands for the reference
/// itself.
struct ColumnChoice {
  std::string of_reference;  ///< empty: its main one
  /// Unset: the reference's column if they have it, or else their main one.
  std::optional<std::string> of_others;
  bool edges = false;
  /// Whether a table must have the column too. Other tools have their own names for a measure.
  bool binds_tables = false;

  /// From "", "NAME", or the reference's and the others' as "NAME:NAME", which binds tables.
  static ColumnChoice parse(const std::string& names, bool edges);

  [[nodiscard]] Scored take(const Result& result, const Scored* reference = nullptr) const;
  /// From a result's file, whose warnings it repeats, or from a table.
  [[nodiscard]] Scored read(const std::string& path, const Notes& notes,
                            const Scored* reference = nullptr) const;

 private:
  [[nodiscard]] std::string wanted(const Scored* reference) const {
    return reference == nullptr ? of_reference : of_others.value_or(reference->measure);
  }
};

/// Rows of a label, or of an edge's two, and a score. An empty `measure` is the main one.
/// With `lenient`, so is one that the table lacks.
Scored read_score_table(Input input, const std::string& measure, bool edges, bool lenient);

}  // namespace betwixt
