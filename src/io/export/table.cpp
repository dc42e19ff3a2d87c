#include "io/export/table.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

#include "io/text/table.hpp"

namespace betwixt {

std::string csv_field(std::string_view text, char delimiter) {
  const bool plain =
      text.find_first_of(std::string{delimiter, '"', '\n', '\r'}) == std::string_view::npos &&
      trim(text) == text;
  return plain ? std::string(text) : in_quotes(text);
}

namespace {

/// A dataset of scores, or one row of a table of shells.
struct Source {
  std::string title;
  std::string path;
  std::uint64_t row = 0;
};

std::vector<Source> score_sources(const Result& result, bool edges) {
  std::vector<Source> sources;
  const std::string mark = result.caveat().empty() ? "" : "_estimate";
  for (const std::string& name : result.measures(edges)) {
    sources.push_back({name + mark, Result::path_of(name, edges)});
  }
  const std::string shells = edges ? "/shells/edges" : "/shells/nodes";
  for (const std::string& name : result.file().children(shells)) {
    const std::string path = fmt::format("{}/{}", shells, name);
    for (std::uint64_t row = 0; row < result.file().shape(path)[0]; ++row) {
      sources.push_back({fmt::format("{}_{}", name, row + 1), path, row});
    }
  }
  return sources;
}

}  // namespace

void export_table(const Result& result, const TableOptions& options, TextOutput& out,
                  const Notes& notes) {
  const std::vector<Source> sources = score_sources(result, options.edges);
  const Labels labels = result.file().read_labels();
  const Buffer<Node> tails = options.edges ? result.ends("source") : Buffer<Node>();
  const Buffer<Node> heads = options.edges ? result.ends("target") : Buffer<Node>();
  const bool named = !options.edges && !labels.names.empty();
  const char delimiter = options.delimiter;
  bool guarded = false;
  const auto field = [&](std::string_view text) {
    if (options.raw || !is_formula(text)) return csv_field(text, delimiter);
    guarded = true;
    return csv_field("'" + std::string(text), delimiter);
  };
  const auto label = [&](Node v) { return labels.is_text() ? field(labels.texts[v]) : labels[v]; };

  std::string line = options.edges ? fmt::format("source{}target", delimiter) : "label";
  if (named) (line += delimiter) += "name";
  for (const Source& source : sources) (line += delimiter) += source.title;
  out.write(line + '\n');
  const std::uint64_t rows = options.edges ? tails.size() : labels.size();
  constexpr std::uint64_t piece = 1U << 16U;
  for (std::uint64_t first = 0; first < rows; first += piece) {
    const std::uint64_t count = std::min(piece, rows - first);
    std::vector<Buffer<double>> columns;
    columns.reserve(sources.size());
    for (const Source& source : sources) {
      columns.push_back(result.file().read<double>(source.path, first, count, source.row));
    }
    for (std::uint64_t i = first; i < first + count; ++i) {
      line = options.edges ? label(tails[i]) + delimiter + label(heads[i])
                           : label(static_cast<Node>(i));
      if (named) (line += delimiter) += field(labels.names[i]);
      for (const auto& column : columns) {
        fmt::format_to(std::back_inserter(line), "{}{}", delimiter, column[i - first]);
      }
      out.write(line += '\n');
    }
  }
  if (guarded) {
    notes.note(
        "labels that a spreadsheet would run as formulas got a leading apostrophe; --raw leaves "
        "them as they are");
  }
}

}  // namespace betwixt
