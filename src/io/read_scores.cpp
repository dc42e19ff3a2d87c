#include "io/read_scores.hpp"

#include "analysis/ranking.hpp"
#include "io/hdf5/result_file.hpp"
#include "io/read_graph.hpp"
#include "io/text/name_table.hpp"
#include "io/text/table.hpp"
#include "io/text/unpack.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Which columns of a table hold what.
struct Columns {
  std::size_t tail = 0;
  std::size_t head = 0;
  std::size_t score = 1;
};

std::optional<std::size_t> find_named(const Row& header,
                                      std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    for (std::size_t i = 0; i < header.size(); ++i) {
      if (!key.empty() && column_key(header[i]) == key) return i;
    }
  }
  return std::nullopt;
}

/// `header` is empty if there is none; `row` is the first with a score.
Columns choose_columns(const Row& header, const Row& row, const std::string& measure, bool edges,
                       bool lenient, Scored& scored) {
  std::size_t first = 0;
  while (row[first].empty()) ++first;
  // pandas and R number the rows in a column without a name.
  if (header.size() > first + (edges ? 3 : 2) && header[first].empty() &&
      parse_count(row[first]) <= 1U)
    ++first;
  Columns columns;
  columns.tail = (edges ? find_named(header, {"source", "from"})
                        : find_named(header, {"id", "node", "label", "nodeid", "vertex", "name"}))
                     .value_or(first);
  columns.head = edges ? find_named(header, {"target", "to"}).value_or(first + 1) : columns.tail;
  // An export has the names beside the labels.
  const std::string key = column_key(header[columns.tail]);
  if (key.ends_with("id") || find_named(header, {"name", "sourcename"}))
    scored.key = Scored::Key::labels;
  if (key.ends_with("name")) scored.key = Scored::Key::names;
  auto score = find_named(header, {column_key(measure)});
  if (!score && !measure.empty() && !lenient && header.size() > 0) {
    refuse("{} has no column {}", scored.name, excerpt(measure));
  }
  if (!score)
    score = find_named(header,
                       {"score", "betweenness", "betweennesscentrality", "betweenesscentrality"});
  for (std::size_t i = first; !score && i < row.size(); ++i) {
    if (i != columns.tail && i != columns.head && parse_local_number(row[i]) &&
        column_key(header[i]) != "name")
      score = i;
  }
  columns.score = score.value_or(row.size());
  scored.measure = header[columns.score].empty() ? "score" : header[columns.score];
  return columns;
}

bool has_score(const Row& row, bool edges) {
  for (std::size_t i = 0; i < row.size() && row.size() > (edges ? 2 : 1); ++i) {
    // The header that pandas gives a series is ",0".
    if (parse_local_number(row[i]) && !(row.size() == 2 && row[0].empty())) return true;
  }
  return false;
}

}  // namespace

Scored read_score_table(Input input, const std::string& measure, bool edges, bool lenient) {
  TextStream text(std::move(input));
  const Delimiter delimiter = find_delimiter(text.preview());
  Scored scored;
  scored.name = text.name();
  NameTable names;
  Row header;
  Row row;
  std::optional<Columns> columns;
  while (const auto line = text.line()) {
    if (is_filler_line(*line) || trim(*line).starts_with("# ") || trim(*line).starts_with("% "))
      continue;
    row.read(*line, text, delimiter);
    if (row.size() == 0) continue;
    if (!columns && (!has_score(row, edges) || (delimiter == blanks && row.size() > 3 &&
                                                !parse_local_number(row[row.size() - 1])))) {
      header = row;
      continue;
    }
    if (!columns) columns = choose_columns(header, row, measure, edges, lenient, scored);
    const auto value = parse_local_number(row[columns->score], delimiter != ',');
    if (!value || !std::isfinite(*value) || row[columns->tail].empty() ||
        row[columns->head].empty()) {
      text.reject("expected {} and a finite score, found {}", edges ? "two labels" : "a label",
                  excerpt(fmt::format("{} {}", row[columns->tail], row[columns->score])));
    }
    scored.items.push_back({names.number(row[columns->tail]), names.number(row[columns->head])});
    scored.values.push_back(*value);
    if (!edges && names.size() != scored.values.size())
      text.reject("{} has a second score here; a table of edges needs `edges`",
                  excerpt(row[columns->tail]));
  }
  if (!columns)
    refuse("{} has no rows of {} and a score", scored.name, edges ? "two labels" : "a label");
  Buffer<Node> places;
  scored.labels = names.sorted(places);
  for (Edge& item : scored.items) item = {places[item.tail], places[item.head]};
  scored.values = as_scores(scored.measure, std::move(scored.values));
  return scored;
}

ColumnChoice ColumnChoice::parse(const std::string& names, bool edges) {
  if (names.empty()) return {.edges = edges};
  const std::size_t colon = names.find(':');
  if (colon == std::string::npos) return {names, names, edges};
  return {names.substr(0, colon), names.substr(colon + 1), edges, true};
}

Scored ColumnChoice::take(const Result& result, const Scored* reference) const {
  const bool falls_back =
      reference != nullptr && !of_others && result.find(reference->measure, edges) == nullptr;
  const Record& record = result.record;
  Scored scored{
      .name = result.name(),
      .measure = result.measure(falls_back ? "" : wanted(reference), edges),
      .labels = result.labels(),
      .directed = record.graph.flag("directed"),
      .fingerprint = record.graph.text("fingerprint"),
      .graph = (result.path.empty() ? size_in_words(record.graph) : graph_in_words(record.graph))};
  scored.values = ranking_scores(result, scored.measure, edges);
  if (!result.is_backbone() && record.run.has("core_seconds"))
    scored.core_seconds = record.run.real("core_seconds");
  if (edges) scored.items = result.ends();
  for (Node v = 0; !edges && v < scored.values.size(); ++v) scored.items.push_back({v, v});
  return scored;
}

Scored ColumnChoice::read(const std::string& path, const Notes& notes,
                          const Scored* reference) const {
  if (!is_hdf5(path))
    return read_score_table(open_input(path), wanted(reference), edges, !binds_tables);
  const Result result = open_result(path);
  result.repeat_warnings(notes);
  return take(result, reference);
}

}  // namespace betwixt
