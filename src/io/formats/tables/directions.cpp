#include "io/formats/tables/directions.hpp"

#include <set>

#include "io/formats/tables/node_columns.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Whether the table has a second row for an edge that goes both ways, as OSMnx's has.
bool lists_both_ways(SampleRows rows, EndColumns ends, std::size_t column) {
  std::set<std::pair<std::string_view, std::string_view>> arcs;
  for (const SampleRow& row : rows) arcs.emplace(row.fields[ends.source], row.fields[ends.target]);
  const auto is_two_way = [&](const Row& row) {
    return parse_direction(row[column]) == RowDirection::both;
  };
  const std::size_t twice = count_rows(rows, [&](const Row& row) {
    return is_two_way(row) && arcs.contains({row[ends.target], row[ends.source]});
  });
  return 2 * twice >= count_rows(rows, is_two_way);
}

/// Whether using this column of directions would change nothing.
bool agrees_with_graph(SampleRows rows, EndColumns ends, const ColumnFacts& column, bool directed) {
  const auto all_are = [&](RowDirection way) {
    return all_rows(rows,
                    [&](const Row& row) { return parse_direction(row[column.index]) == way; });
  };
  if (!directed) return all_are(RowDirection::both);
  return all_are(RowDirection::forward) ||
         (!column.counts.contains("-1") && column.distinct() == 2 &&
          !all_are(RowDirection::invalid) && lists_both_ways(rows, ends, column.index));
}

/// By its name, or by cells that can hardly mean anything else.
bool seems_to_hold_directions(const ColumnFacts& column, bool is_weight) {
  const auto has = [&](const char* cell) { return column.counts.contains(cell); };
  const auto has_cell = [](const auto& cell) {
    return parse_edge_type(cell.first) != EdgeDirection::unstated;
  };
  const std::string key = column_key(column.name);
  // "bidirectional" has a prefix of two letters.
  const bool is_named = key.ends_with("oneway") || key.ends_with("twoway") ||
                        std::ranges::any_of(name_parts(column.name), [](std::string_view word) {
                          return word == "dir" || word.find("directi") < 3 || word == "directed";
                        });
  return column.filled > 0 && column.distinct() <= 5 && column.fractions == 0 &&
         (is_named || std::ranges::all_of(column.counts, has_cell) ||
          (!is_weight && column.distinct() == 3 && has("-1") && has("0") && has("1")));
}

/// By its name, or because it repeats the weights, with another sign where there is no way back.
bool seems_to_hold_reverse_weights(const ColumnFacts& column, const ColumnFacts& weights) {
  std::size_t equal = 0;
  std::size_t negative = 0;
  for (std::size_t i = 0; i < column.values.size(); ++i) {
    equal += column.values[i] == weights.values[i] ? 1U : 0U;
    negative += column.values[i].starts_with('-') ? 1U : 0U;
  }
  const std::vector<std::string> words = name_parts(column.name);
  return column.is_numeric() &&
         (std::ranges::count(words, "reverse") + std::ranges::count(words, "rev") > 0 ||
          (equal > 1 && negative > 0 && 10 * (equal + negative) >= 9 * column.filled &&
           weights.distinct() > 2 && equal < column.filled));
}

/// Gephi writes its column in the user's language. There the words have no lower-case initial, and
/// one is the other with a prefix.
bool seems_translated(const ColumnFacts& type) {
  if (type.name != "Type" || type.distinct() == 0 || type.distinct() > 2 || type.is_numeric())
    return false;
  if (const char initial = type.values[0][0]; initial >= 'a' && initial <= 'z') return false;
  const std::string one = lower(type.counts.begin()->first);
  const std::string other =
      lower(std::next(type.counts.begin(), type.distinct() > 1 ? 1 : 0)->first);
  return (one.ends_with(other) || other.ends_with(one)) &&
         parse_edge_type(one) == EdgeDirection::unstated;
}

}  // namespace

RowDirection parse_direction(std::string_view cell) {
  const std::string word = plain_spelling(cell, true).value_or(lower(cell));
  if (is_one_of(word, {"1", "true", "yes", "directed"})) return RowDirection::forward;
  if (is_one_of(word, {"", "0", "false", "no", "undirected"})) return RowDirection::both;
  return is_one_of(word, {"-1", "\u22121"}) ? RowDirection::backward : RowDirection::invalid;
}

EdgeDirection parse_edge_type(std::string_view cell) {
  if (cell.empty()) return EdgeDirection::unstated;
  const std::string type = lower(cell);
  if (type == "directed") return EdgeDirection::arc;
  return is_one_of(type, {"undirected", "mutual"}) ? EdgeDirection::undirected
                                                   : EdgeDirection::unstated;
}

DirectionColumns::DirectionColumns(const GraphBuilder& builder, const HeadedTable& table,
                                   EndColumns ends) {
  const auto wanted = [&](const std::string& name, std::size_t otherwise) {
    const std::size_t column = name.empty() ? otherwise : wanted_column(builder, table, name);
    if (!name.empty() && ends.has(column))
      builder.text.refuse("{} holds nodes, not directions or weights", table.in_words(column));
    return column;
  };
  std::size_t type = no_column;
  for (std::size_t i = 0; i < table.names.size(); ++i) {
    const std::string key = ends.has(i) ? "" : column_key(table.names[i]);
    const auto is_valid = [&](const Row& row) {
      return parse_direction(row[i]) != RowDirection::invalid;
    };
    if (key == "type") type = i;
    if (key == "directed" && table.facts(i).filled > 0 && all_rows(table.data, is_valid))
      direction = i;
  }
  direction = wanted(builder.options.direction_column, direction);
  reverse_weight = wanted(builder.options.reverse_weight_column, no_column);
  is_edge_type = direction == no_column;
  if (is_edge_type) direction = type;
}

void DirectionColumns::doubt_others(GraphBuilder& builder, const HeadedTable& table,
                                    EndColumns ends, std::size_t weight) const {
  const std::optional<bool> directed = builder.options.directed;
  if (directed == false || reverse_weight != no_column) return;
  const auto doubt = [&](std::size_t column, std::string_view what, const std::string& advice) {
    builder.remarks.warn("{} seems to hold {}, and was not used; {}{}", table.in_words(column),
                         what, advice, table.header_in_words());
  };
  const ColumnFacts weights = table.facts(weight);
  for (std::size_t i = 0; i < std::min<std::size_t>(table.names.size(), 200); ++i) {
    if (ends.has(i) || uses(i) || (i == weight && builder.weights.are_needed())) continue;
    const ColumnFacts column = table.facts(i);
    if (i == direction) {
      if (!directed && seems_translated(column) && table.names[ends.source] == "Source")
        doubt(i, "directions", worded("`directed` or `undirected` says which these are"));
    } else if (seems_to_hold_reverse_weights(column, weights)) {
      doubt(i, "the weights of reverse arcs",
            worded("`reverse_weight_column` {} reads it so", i + 1));
    } else if (is_edge_type && seems_to_hold_directions(column, i == weight) &&
               !agrees_with_graph(table.data, ends, column, directed.has_value())) {
      doubt(i, "directions",
            worded("`direction_column` {} reads 1 as one arc, 0 as both and -1 as the reverse arc, "
                   "and `undirected` ignores it",
                   i + 1));
    }
  }
}

}  // namespace betwixt
