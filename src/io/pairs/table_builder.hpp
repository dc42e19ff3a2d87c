// A table of weights or trips while it is being read. Its readers pass on the cells that name nodes
// and those with numbers, and the rules that all of them share are applied here.
#pragma once

#include "io/pairs/node_finder.hpp"
#include "io/read_options.hpp"
#include "io/text/table_sample.hpp"

namespace betwixt {

struct TableBuilderOptions {
  std::string
      column;  ///< or several with commas, those of the nodes first; names or numbers from 1
  ReadOptions reading;    ///< of which only `text`, `decimal` and a frame's `header` count
  bool is_frame = false;  ///< a table in memory, which has no name to put its columns after
  /// The graph is a part of its file, so that a table may well name nodes that it lacks.
  bool nodes_were_dropped = false;
};

class TableBuilder {
 public:
  /// `noun` is what messages call the numbers. The finder must outlive this object.
  TableBuilder(Input input, const NodeFinder& nodes, TableBuilderOptions wanted, std::string noun)
      : text(std::move(input), wanted.reading.text),
        finder(nodes),
        options(std::move(wanted)),
        noun_(std::move(noun)) {}

  /// Starts the table, and says in the note how it is laid out.
  TableSample sample(std::size_t most_rows);
  /// The advice on how to name these `columns`.
  [[nodiscard]] std::string how_to_name(std::string_view columns) const;
  /// Reads the next row below the first `skipped_lines` that is not empty or a comment.
  bool next_row(Row& row, const Dialect& dialect, std::uint64_t skipped_lines);
  /// Whether a row has the totals, going by the cell that should name a node. Notes it.
  bool is_total(std::string_view cell);
  /// Refuses a row with more fields than its header, where a comma may have cut a number in two.
  void check_width(const Row& row, const Dialect& dialect, std::size_t named_columns) const;

  /// A number for the text, the same each time, until match() finds its node.
  Node mention(std::string_view cell);
  /// Refuses what is no number, or a negative one.
  void add_amount(std::string_view cell);

  /// For each mention its node, or no_node for one that was dropped from the graph. One that
  /// the user has left out is as NodeFinder::left_out gives it. Refuses any other that is unknown.
  Buffer<Node> match();
  /// In the order in which they were added.
  Buffer<double> take_amounts(Delimiter delimiter);
  /// Says how the file was read, and what was `found` in it.
  void announce(const std::string& found, const Notes& notes) const;

  TextStream text;
  const NodeFinder& finder;
  const TableBuilderOptions options;
  Remarks remarks;
  std::string heading;          ///< above the nodes
  std::string column_in_words;  ///< of the numbers: " in 'jobs'"

 private:
  void report_unknown(Node first, Node count);

  std::string noun_;
  NameTable mentions_;
  Buffer<std::uint64_t> first_lines_;  ///< by mention
  Buffer<double> amounts_;
  DecimalMarks marks_;
};

}  // namespace betwixt
