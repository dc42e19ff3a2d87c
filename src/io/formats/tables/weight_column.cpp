#include "io/formats/tables/weight_column.hpp"

#include "support/text.hpp"

namespace betwixt {
namespace {

std::vector<std::size_t> numeric_columns(const HeadedTable& table, const NodeColumns& nodes) {
  const SampleRows rows = table.data.first(std::min<std::size_t>(table.data.size(), 200));
  std::vector<std::size_t> columns;
  const std::size_t end = std::min<std::size_t>(most_fields(rows), 100);
  for (std::size_t i = table.shift; i < end; ++i) {
    // An unnamed column in a header is that of the row numbers.
    const bool named_otherwise = table.names.size() > i && names_no_weight(table.name(i));
    if (nodes.ends.has(i) || named_otherwise) continue;
    const std::size_t numbers = count_rows(rows, [&](const Row& row) { return is_number(row[i]); });
    if (numbers * 2 > count_rows(rows, [&](const Row& row) { return !row[i].empty(); }))
      columns.push_back(i);
  }
  return columns;
}

/// The column after the nodes, if they are in their usual place. Otherwise the only one that could
/// hold weights.
std::optional<std::size_t> unnamed_weights(const HeadedTable& table, const NodeColumns& nodes,
                                           const std::vector<std::size_t>& numeric) {
  const std::size_t third = nodes.usual.target + 1;
  if (nodes.usual.has(nodes.ends.source) && nodes.usual.has(nodes.ends.target)) {
    if (is_one_of(column_key(table.name(third)), {"id", "type"})) return std::nullopt;
    return third;
  }
  const std::size_t last = std::max(nodes.ends.source, nodes.ends.target);
  const auto later = std::upper_bound(numeric.begin(), numeric.end(), last);
  const bool alone = table.names.size() > 0 ? numeric.size() == 1 : numeric.end() - later == 1;
  if (!alone || (table.names.size() == 0 && last + 2 != most_fields(table.data)))
    return std::nullopt;
  return names_a_time(table.name(numeric.back())) && later == numeric.end()
             ? std::nullopt
             : std::optional(numeric.back());
}

}  // namespace

std::optional<std::size_t> find_weight_column(GraphBuilder& builder, const HeadedTable& table,
                                              const NodeColumns& nodes) {
  const ReadOptions& options = builder.options;
  WeightSource& source = builder.weights.source;
  const std::vector<std::size_t> numeric = numeric_columns(table, nodes);
  for (const std::size_t i : numeric) source.add_numeric(table.in_words(i));

  const std::string& wanted = options.weight_column;
  std::optional<std::size_t> column;
  int best = 0;
  for (std::size_t i = table.shift; i < table.names.size() + table.shift; ++i) {
    const int rank = source.rank(table.name(i));
    if (rank <= best || (wanted.empty() && nodes.ends.has(i))) continue;
    if (rank <= WeightSource::length_rank && !std::binary_search(numeric.begin(), numeric.end(), i))
      continue;
    best = rank;
    column = i;
  }
  const std::optional<std::size_t> unnamed = unnamed_weights(table, nodes, numeric);
  const bool unnamed_fits = unnamed && std::binary_search(numeric.begin(), numeric.end(), *unnamed);
  // A length is no strength, and "cost" beside the nodes is as good as a length further on.
  if (column && best <= WeightSource::length_rank && unnamed_fits &&
      (options.invert_weights || source.rank(table.name(*unnamed)) > 0)) {
    column = unnamed;
    best = source.rank(table.name(*column));
  }
  if (const auto number = parse_count(wanted)) column = *number - 1;
  // NetworkX's dictionaries name their own weights.
  const auto has_dictionary = [](const Row& row) { return row[2].starts_with('{'); };
  if (!column && count_rows(table.data, has_dictionary) > 0) return 2;
  if (!wanted.empty() && !column) refuse_column_name(builder, table, wanted);
  if (column && nodes.ends.has(*column))
    refuse("{}: column {} holds nodes, not weights", builder.text.name(), printable(wanted));

  const bool guessed = !column;
  if (guessed) column = unnamed;
  if (!column || (guessed && most_fields(table.data) <= *column)) return column;
  source.choose_column(table.in_words(*column), best);
  const std::string_view name = table.name(*column);
  if (guessed && builder.weights.are_needed() && !name.empty() &&
      (names_no_weight(name) || !source.others().empty())) {
    builder.remarks.warn(
        "no column is named as a weight, so {} was used; `weight_column` confirms it{}",
        table.in_words(*column),
        source.others().empty() ? "" : ", or picks from " + source.others());
  }
  return column;
}

}  // namespace betwixt
