#include "io/formats/tables/node_columns.hpp"

#include "io/formats/tables/column_check.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

EndColumns wanted_ends(const GraphBuilder& builder, const HeadedTable& table) {
  const auto [source, target] = builder.options.node_columns();
  const EndColumns ends{wanted_column(builder, table, source),
                        wanted_column(builder, table, target)};
  if (ends.source == ends.target)
    builder.text.refuse("`columns` names {} twice", table.in_words(ends.source));
  return ends;
}

/// Whether a leading column holds the rows' own numbers or weights.
bool is_no_node_column(const GraphBuilder& builder, const HeadedTable& table, std::size_t column) {
  const WeightSource& weights = builder.weights.source;
  const std::string key = column_key(table.names[column]);
  if (is_one_of(key, {"", "index", "edge", "edgeid", "unnamed0"})) return true;
  if (weights.rank(table.names[column]) > 0) return table.facts(column).is_numeric();
  if (key != "id" || weights.rank(table.names[column + 2]) > 0) return false;
  // Otherwise "id" may be a node, as in id,friend,since.
  const ColumnFacts id = table.facts(column);
  const ColumnFacts next = table.facts(column + 1);
  const Overlap own(id, next);
  const ColumnFacts last = table.facts(column + 2);
  const Overlap others(next, last);
  if (!id.is_unique()) return own.mutual <= others.mutual;
  if (others.labels > 0 && !last.is_small()) return true;
  const auto parts = name_parts(next.name);
  return own.one_sided < 0.5 || parts.empty() || column_key(last.name).starts_with(parts[0]) ||
         !is_one_of(parts[0],
                    {"parent", "manager", "boss", "reports", "supervisor", "friend", "next"});
}

NodeColumns usual_columns(const GraphBuilder& builder, const HeadedTable& table) {
  std::size_t first = table.first_column();
  while (table.names.size() > first + 2 && is_no_node_column(builder, table, first)) ++first;
  const auto all_have = [&](std::initializer_list<std::string_view> marks) {
    return !table.data.empty() && all_rows(table.data, [&](const Row& row) {
      return row.size() > first + 2 && is_one_of(row[first + 1], marks);
    });
  };
  const bool arrows = all_have({"->"});
  const EndColumns ends{first, first + (arrows || all_have({"-", "--"}) ? 2 : 1)};
  return {ends, ends, arrows};
}

/// Weighs a pair of names such as head and tail against the usual place. Nothing if the columns
/// under those names cannot hold nodes.
std::optional<EndColumns> weigh_names(GraphBuilder& builder, const HeadedTable& table,
                                      EndColumns named, EndColumns usual) {
  if (usual.has(named.source) && usual.has(named.target)) return named;
  const ColumnFacts source = table.facts(named.source);
  const ColumnFacts target = table.facts(named.target);
  if (source.fractions > 0 || source.is_time()) return {};
  const ColumnFacts first = table.facts(usual.source);
  const ColumnFacts second = table.facts(usual.target);
  const Overlap as_usual(first, second);
  const bool usual_fits =
      as_usual.one_sided >= 0.5 && as_usual.mutual >= Overlap(source, target).mutual / 2;
  // Such as head, relation and tail; or the rows' ids or times, and then the two nodes.
  const bool crosses = usual.has(named.source) || usual.has(named.target);
  const bool idle = is_idle_pair(first, second);
  if (crosses && (idle || !usual_fits || first.is_numeric())) return named;
  const auto parts = name_parts(first.name);
  const bool describes_rows = first.may_be_time() || second.may_be_time() ||
                              first.distinct() == second.distinct() ||
                              (!parts.empty() && names_a_row_id(parts.back()));
  if (idle && describes_rows) return named;
  const bool stays =
      usual_fits || (idle ? Overlap(source, target).mutual < 0.5
                          : source.distinct() * 4 < std::min(first.distinct(), second.distinct()));
  warn_of_alternative_columns(builder, table, stays ? usual : named, stays ? named : usual);
  return stays ? usual : named;
}

/// "source" may be where the data came from, and "from" and "to" may be years.
void doubt_usual_names(GraphBuilder& builder, const HeadedTable& table, EndColumns named,
                       EndColumns usual) {
  if (usual.has(named.source) || (named.source < named.target && usual.has(named.target))) return;
  const ColumnFacts source = table.facts(named.source);
  const ColumnFacts target = table.facts(named.target);
  const ColumnFacts first = table.facts(usual.source);
  const ColumnFacts second = table.facts(usual.target);
  if (first.is_unique() || first.may_be_time() || second.may_be_time() || first.fractions > 0)
    return;
  const bool times = source.may_be_time() && target.may_be_time();
  const bool origins = named.source > named.target && Overlap(source, target).labels == 0 &&
                       source.distinct() < first.distinct();
  if (times || origins) warn_of_alternative_columns(builder, table, named, usual);
}

}  // namespace

NodeColumns find_node_columns(GraphBuilder& builder, const HeadedTable& table,
                              Delimiter delimiter) {
  NodeColumns columns = usual_columns(builder, table);
  const auto share_labels = [&](EndColumns ends) {
    return Overlap(table.facts(ends.source), table.facts(ends.target)).labels > 0;
  };
  std::optional<EndColumns> found;
  if (!builder.options.columns.empty()) {
    found = wanted_ends(builder, table);
  } else if (const auto named = named_ends(table.names, true);
             named && (named_ends(table.names, true, false) || share_labels(*named))) {
    found = *named;
    doubt_usual_names(builder, table, *found, columns.usual);
  } else if (const auto paired = paired_names(table.names)) {
    found = weigh_names(builder, table, *paired, columns.usual);
  }
  if (!found) check_node_columns(builder, table, columns.usual, delimiter);
  columns.ends = found.value_or(columns.usual);
  if (table.may_have_row_names && builder.options.columns.empty()) {
    builder.remarks.warn(
        "its header is one name short. If the first column holds row names, use `columns` 2,3; "
        "`columns` 1,2 confirms that it holds nodes");
  }
  return columns;
}

std::size_t wanted_column(const GraphBuilder& builder, const HeadedTable& table,
                          const std::string& wanted) {
  const std::size_t columns = std::max(most_fields(table.data), table.names.size());
  const auto number = parse_count(wanted);
  if (number > columns) {
    builder.text.refuse("there is no column {}; the table has {}", wanted,
                        counted(columns, "column"));
  }
  if (number) return *number - 1;
  if (const auto column = column_named(table.names, wanted)) return *column;
  builder.text.refuse("there is no column {}{}", excerpt(wanted),
                      table.names.size() > 0
                          ? table.header_in_words()
                          : "; no header has that name, so give the column's number");
}

}  // namespace betwixt
