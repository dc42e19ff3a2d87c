// The output of a measure, before it becomes part of a Result.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "support/attributes.hpp"
#include "support/buffer.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// Reads `count` values from a file, starting at index `first`.
using Loader = std::function<Buffer<double>(std::uint64_t first, std::uint64_t count)>;

struct Column {
  std::string name;
  Buffer<double> values;  ///< empty while the column is left in its file
  bool whole = false;     ///< the values are stored in files as integers
  std::uint64_t stored_size = 0;
  Loader load{};  ///< set while the column is left in its file

  [[nodiscard]] std::uint64_t size() const { return load ? stored_size : values.size(); }
  [[nodiscard]] Buffer<double> read(std::uint64_t first, std::uint64_t count) const {
    return load ? load(first, count) : Buffer<double>(std::span(values).subspan(first, count));
  }
  [[nodiscard]] Buffer<double> read() const { return read(0, size()); }
};

/// The columns in which a higher value does not mean more important.
constexpr std::string_view removal_step = "removal_step";
constexpr std::string_view community = "community";

/// One row per path length or band. Rows are made on demand, so only one is in memory at a time.
struct ShellTable {
  std::string name;
  std::size_t rows = 0;
  std::function<Array<double>(std::size_t)> row;
  /// While the table is left in its file: a reader for parts of a row.
  std::function<Loader(std::size_t)> loader_of{};
};

constexpr std::string_view within_mark = "_within_";
/// The name of the column that has a measure's total within a radius.
inline std::string name_within(std::string_view measure, double radius) {
  return fmt::format("{}{}{}", measure, within_mark, radius);
}

/// Nodes are in the order of their labels, and edges in the order of Graph::each_edge.
struct Scores {
  std::vector<Column> nodes;  ///< the ranking is by the first column
  std::vector<Column> edges;
  std::vector<ShellTable> node_shells;
  std::vector<ShellTable> edge_shells;
  std::vector<double> radii;          ///< of the columns `…_within_R`; the shells are then bands
  std::vector<std::uint32_t> pivots;  ///< in the order in which they were drawn
  std::vector<Column> curves;         ///< over the steps of the run; complete on every rank
  std::string curve_group;            ///< the group of a result file that holds the curves
  Attributes findings;                ///< figures about the whole run
  std::vector<std::string> remarks;   ///< findings as sentences for the user
  std::vector<std::string> warnings;
  bool loses_edge_in_tie = false;  ///< a warning says that an edge can be lost in a tie
  /// If set, adds the findings that depend on the run's time in seconds.
  std::function<void(Scores&, double)> with_time;

  /// Completes the findings, and passes on the remarks and the warnings.
  void announce(double seconds, const Notes& notes) {
    if (with_time) with_time(*this, seconds);
    for (const std::string& remark : remarks) notes.note("{}", remark);
    for (const std::string& warning : warnings) notes.warn("{}", warning);
  }
};

/// Betweenness with end points and no cutoff, from `estimate`. Analyses check themselves against
/// it.
struct FullEstimate {
  Buffer<double> scores;
  Buffer<double> own_ends;  ///< what end points add to each score; not with arcs or zones
  std::uint64_t pivots = 0;
  bool exact = false;
};

}  // namespace betwixt
