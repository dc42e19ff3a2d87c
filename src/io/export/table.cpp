#include "io/export/table.hpp"

#include <fmt/format.h>

namespace betwixt {
namespace {

void write_label(const Labels& labels, Node v, TableWriter& out) {
  if (labels.is_text()) return out.text(labels.texts[v]);
  out.integer(labels.numbers[v]);
}

}  // namespace

void export_table(Exported& results, bool edges, TableWriter& out) {
  const std::vector<Column> columns = results.columns(edges, true);
  const Labels& labels = results.labels();
  const std::span<const Edge> ends = edges ? results.ends() : std::span<const Edge>();
  const bool named = !labels.names.empty();
  const std::uint64_t rows = edges ? ends.size() : labels.size();

  out.start(edges ? "edges" : "nodes", rows);
  out.text(edges ? "source" : "label");
  if (edges || named) out.text(edges ? "target" : "name");
  for (const Column& column : columns) out.text(column.name);
  // Last, where they move no column that a script may take by its number.
  if (edges && named) {
    out.text("source_name");
    out.text("target_name");
  }
  out.end_row();

  constexpr std::uint64_t piece = 1U << 16U;
  for (std::uint64_t first = 0; first < rows; first += piece) {
    const std::uint64_t count = std::min(piece, rows - first);
    std::vector<Buffer<double>> values;
    values.reserve(columns.size());
    for (const Column& column : columns) values.push_back(column.read(first, count));
    for (std::uint64_t i = first; i < first + count; ++i) {
      write_label(labels, edges ? ends[i].tail : static_cast<Node>(i), out);
      if (edges) write_label(labels, ends[i].head, out);
      if (!edges && named) out.text(labels.names[i]);
      for (const Buffer<double>& column : values) out.number(fmt::to_string(column[i - first]));
      if (edges && named) {
        out.text(labels.names[ends[i].tail]);
        out.text(labels.names[ends[i].head]);
      }
      out.end_row();
    }
  }
}

}  // namespace betwixt
