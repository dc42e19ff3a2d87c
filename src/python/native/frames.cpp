#include "python/native/frames.hpp"

#include <fmt/format.h>

#include "io/formats/tables/edge_list.hpp"
#include "io/selection.hpp"
#include "support/interruption.hpp"
#include "support/text.hpp"

namespace betwixt::python {
namespace {

/// The start of reading a frame's CSV.
struct FrameReader {
  FrameReader(const std::string& csv, const ReadOptions& wanted)
      : options(for_frame(wanted)),
        text({"the DataFrame", "frame.csv", held_bytes(csv)}, frame_text),
        builder(text, options),
        format(choose_format(builder)) {}

  static ReadOptions for_frame(ReadOptions options) {
    options.text = frame_text;
    return options;
  }

  ReadOptions options;
  TextStream text;
  GraphBuilder builder;
  Format format;
};

/// Gives the cells of a column in turn, as a file would have them.
class CellCursor {
 public:
  explicit CellCursor(const std::optional<FrameColumn>& column) : column_(column) {}

  std::string_view next() {
    if (!column_) return {};
    if (const auto* const texts = std::get_if<std::string>(&*column_)) {
      const std::string_view cell = &texts->at(at_);
      at_ += cell.size() + 1;
      return trim(cell);
    }
    const double value = (*std::get<0>(*column_))[at_++];
    digits_.clear();
    if (!std::isnan(value)) fmt::format_to(fmt::appender(digits_), "{}", value);
    return {digits_.data(), digits_.size()};
  }

 private:
  const std::optional<FrameColumn>& column_;
  std::size_t at_ = 0;
  fmt::memory_buffer digits_;
};

}  // namespace

std::vector<std::int64_t> choose_columns(const std::string& sample, const v2::detail::Call& call) {
  FrameReader reader(sample, v2::detail::reading_from(call.options));
  if (reader.format.read != read_edge_list) return {};
  const EdgeLayout layout = find_edge_layout(reader.builder);
  std::vector<std::int64_t> columns;
  for (const std::size_t column : {layout.source, layout.target, layout.weight,
                                   layout.directions.direction, layout.directions.reverse_weight})
    columns.push_back(column == no_column ? -1 : static_cast<std::int64_t>(column));
  return columns;
}

Network connect_frame(const Frame& frame, std::span<const std::int64_t> ends, Labels labels,
                      const ReadOptions& options, const Notes& notes) {
  FrameReader reader(frame.sample, options);
  GraphBuilder& builder = reader.builder;
  const EdgeLayout layout = find_edge_layout(builder);
  builder.declare_range(labels.size());
  CellCursor weights(frame.columns[0]);
  CellCursor directions(frame.columns[1]);
  CellCursor reverse_weights(frame.columns[2]);
  reader.text.line_number = layout.skipped_lines;
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    ++reader.text.line_number;
    const fmt::format_int tail(ends[i] + 1);
    const fmt::format_int head(ends[i + 1] + 1);
    EdgeCells cells{{tail.data(), tail.size()},
                    {head.data(), head.size()},
                    weights.next(),
                    directions.next(),
                    reverse_weights.next()};
    // As in any graph from Python, a loop may have any weight: a table of distances has zeros.
    if (ends[i] == ends[i + 1] && builder.weights.are_needed()) cells.weight = "1";
    add_row(builder, layout, cells);
    allow_interruption(1);
  }
  return finish_reading(builder, reader.format, notes, std::move(labels)).network;
}

v2::Graph read_frame(const std::string& csv, const v2::detail::Call& call) {
  const ReadOptions options = v2::detail::reading_from(call.options);
  Warnings warnings;
  const Notes notes = keeping_warnings(v2::detail::notes_of(call), warnings);
  FrameReader reader(csv, options);
  reader.format.read(reader.builder);
  LoadedGraph loaded = finish_reading(reader.builder, reader.format, notes);
  loaded.network.graph.inverted = options.invert_weights;
  select_part(loaded.network, options, loaded.left_out, notes);
  Attributes facts = describe(loaded.network, no_source, loaded.left_out);
  options.store(facts);
  return v2::detail::holding({std::move(loaded.network), facts, warnings});
}

}  // namespace betwixt::python
