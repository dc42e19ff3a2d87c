// A DataFrame of edges, read by the rules of a file. Python writes its first rows as CSV, and the
// reader of files chooses the columns from those. Only the chosen columns then cross in full.
#pragma once

#include <variant>

#include "api/boundary.hpp"
#include "io/read_graph.hpp"

namespace betwixt::python {

/// A column as numbers, with NaN for a blank; or as texts, with a zero byte after each.
using FrameColumn = std::variant<std::shared_ptr<Buffer<double>>, std::string>;

struct Frame {
  std::string sample;
  /// The weights, the directions and the reverse weights, where it has them.
  std::array<std::optional<FrameColumn>, 3> columns;
};

/// The columns of the two nodes, and then those of Frame::columns, with -1 for none. There are none
/// at all if the table is no edge list.
std::vector<std::int64_t> choose_columns(const std::string& sample, const v2::detail::Call& call);

/// `ends` has the two nodes of each row, as places among the labels.
Network connect_frame(const Frame& frame, std::span<const std::int64_t> ends, Labels labels,
                      const ReadOptions& options, const Notes& notes);

/// For a table that is no edge list, such as a matrix: all of it as CSV.
v2::Graph read_frame(const std::string& csv, const v2::detail::Call& call);

}  // namespace betwixt::python
