#include "io/formats/tables/edge_layout.hpp"

#include "io/formats/tables/column_check.hpp"
#include "io/formats/tables/node_columns.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::size_t sampled_edges = 2000;

/// Whether some tabs only line up the columns. An empty field is a missing value if a row of as
/// many fields has more in them.
bool has_tab_runs(const TableSample& sample) {
  if (sample.dialect.delimiter != '\t') return false;
  std::size_t fullest = 0;
  const auto lacks_second = [](const Row& row) {
    return row.size() > 2 && !row[0].empty() && row[1].empty();
  };
  for (const SampleRow& row : sample.rows) {
    const Row& fields = row.fields;
    if (!lacks_second(fields) && !fields[2].starts_with('#'))
      fullest = std::max(fullest, fields.filled());
  }
  return count_rows(sample.rows, lacks_second) > 0 && all_rows(sample.rows, [&](const Row& row) {
           return !lacks_second(row) || row.filled() >= fullest;
         });
}

/// Names with spaces in them, between spaces, cannot be told apart.
void check_words(GraphBuilder& builder, SampleRows rows, std::size_t first, Delimiter delimiter) {
  const auto opens = [&](const Row& row) {
    return row[first].starts_with('(') && row[first].find(')') == std::string_view::npos;
  };
  const auto complain = [&](const SampleRow& row, const std::string& cause) {
    const std::string advice = how_to_keep_labels_whole();
    if (!builder.options.format.empty())
      return builder.remarks.warn("on line {}, {}. {}", row.last_line, cause, advice);
    builder.text.reject_at(row.last_line, "{}. {}", cause, advice);
  };
  if (!rows.empty() && all_rows(rows, opens))
    return complain(rows[0], "labels such as (0, 1) need quotes");
  if (delimiter != blanks) return;
  for (const SampleRow& row : rows) {
    const Row& fields = row.fields;
    if (fields.width() == rows[0].fields.width()) continue;
    const Row& longer = fields.size() > rows[0].fields.size() ? fields : rows[0].fields;
    if (longer.size() < 3 || is_number(longer[2]) || longer[2].find_first_of("#%{") == 0) continue;
    return complain(row, fmt::format("this row has {} and the first has {}",
                                     counted(fields.size(), "word"), rows[0].fields.size()));
  }
}

/// "Lee, Ann|Kim, Bo" has as many commas in each row as it has bars, and no header tells which.
void doubt_delimiter(GraphBuilder& builder, SampleRows rows, EndColumns ends) {
  for (const char mark : {'|', ';'}) {
    const auto is_in_target_alone = [&](const Row& row) {
      return row[ends.source].find(mark) == std::string::npos &&
             std::ranges::count(row[ends.target], mark) == 1;
    };
    if (rows.size() > 1 && all_rows(rows, is_in_target_alone))
      builder.remarks.warn("each target has a '{}' in it; `delimiter` names the separator", mark);
  }
}

/// pandas names its columns 0, 1 and 2. That is no likely edge if all other weights have a point.
bool starts_with_column_numbers(SampleRows rows) {
  if (rows.size() <= 3) return false;
  const Row& first = rows[0].fields;
  const auto has_point = [](const Row& row) { return row[2].find('.') != std::string_view::npos; };
  return first.size() > 2 && first[0] == "0" && counts_up(fields_from(first, 0)) &&
         (first.size() > 3 || all_rows(rows.subspan(1), has_point));
}

/// Without a header, the fewest that a row with a weight has; one less if each row could end in a
/// weight such as 1,200.
std::size_t usual_fields(const HeadedTable& table, const EdgeLayout& layout) {
  if (layout.named_columns > 0) return layout.named_columns;
  std::size_t fewest = no_column;
  bool grouped = true;
  for (const SampleRow& row : table.data) {
    const Row& fields = row.fields;
    if (fields.size() <= layout.weight) continue;
    fewest = std::min(fewest, fields.size());
    grouped = grouped && fields.size() == layout.weight + 2 && fields[layout.weight].size() <= 3 &&
              fields[layout.weight + 1].size() == 3;
  }
  return grouped && fewest != no_column ? fewest - 1 : fewest;
}

void describe_layout(GraphBuilder& builder, const HeadedTable& table, const EdgeLayout& layout) {
  Remarks& remarks = builder.remarks;
  remarks.detail(table.has_header         ? "with a header"
                 : table.names.size() > 0 ? "with a header in a comment"
                                          : "no header");
  if (table.has_row_names) remarks.detail("a first column of row names skipped");
  if (table.titles > 0) remarks.detail(counted(table.titles, "title row") + " skipped");
  if (table.names.size() > 0 || layout.source != 0 || !builder.options.columns.empty()) {
    remarks.detail(fmt::format("edges from {} to {}", table.in_words(layout.source),
                               table.in_words(layout.target)));
  }
  const DirectionColumns& ways = layout.directions;
  if (!ways.is_edge_type) remarks.detail("directions in " + table.in_words(ways.direction));
  if (ways.reverse_weight != no_column)
    remarks.detail("reverse weights in " + table.in_words(ways.reverse_weight));
}

std::vector<std::size_t> numeric_columns(const HeadedTable& table, const NodeColumns& nodes) {
  const SampleRows rows = table.data.first(std::min<std::size_t>(table.data.size(), 200));
  std::vector<std::size_t> columns;
  const std::size_t end = std::min<std::size_t>(most_fields(rows), 100);
  for (std::size_t i = 0; i < end; ++i) {
    // An unnamed column in a header is that of the row numbers.
    const bool named_otherwise = table.names.size() > i && names_no_weight(table.names[i]);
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
    if (is_one_of(column_key(table.names[third]), {"id", "type"})) return std::nullopt;
    return third;
  }
  const std::size_t last = std::max(nodes.ends.source, nodes.ends.target);
  const auto later = std::ranges::upper_bound(numeric, last);
  const bool alone = table.names.size() > 0 ? numeric.size() == 1 : numeric.end() - later == 1;
  if (!alone || (table.names.size() == 0 && last + 2 != most_fields(table.data)))
    return std::nullopt;
  return names_a_time(table.names[numeric.back()]) && later == numeric.end()
             ? std::nullopt
             : std::optional(numeric.back());
}

/// Whether `name` is `reverse` less one word, as cost_s is of reverse_cost_s.
bool names_the_forward_weights(std::string_view name, std::string_view reverse) {
  const std::vector<std::string> words = name_parts(name);
  const std::vector<std::string> more = name_parts(reverse);
  const auto [own, extra] = std::ranges::mismatch(words, more);
  return !words.empty() && more.size() == words.size() + 1 &&
         std::equal(own, words.end(), extra + 1);
}

/// The column of the weights: by the option `weight_column`, or else by its name, or else the
/// third. Also tells the graph builder's weights what the choices were.
std::optional<std::size_t> find_weight_column(GraphBuilder& builder, const HeadedTable& table,
                                              const NodeColumns& nodes,
                                              const DirectionColumns& ways) {
  const ReadOptions& options = builder.options;
  WeightSource& source = builder.weights.source;
  std::vector<std::size_t> numeric = numeric_columns(table, nodes);
  std::erase_if(numeric, [&](std::size_t i) { return ways.uses(i); });
  for (const std::size_t i : numeric) source.add_numeric(table.in_words(i));

  const std::string& wanted = options.weight_column;
  std::optional<std::size_t> column;
  int best = 0;
  for (std::size_t i = 0; i < table.names.size(); ++i) {
    const bool is_forward = wanted.empty() && names_the_forward_weights(
                                                  table.names[i], table.names[ways.reverse_weight]);
    const int rank = is_forward ? WeightSource::weight_rank + 1 : source.rank(table.names[i]);
    if (rank <= best || (wanted.empty() && (nodes.ends.has(i) || ways.uses(i)))) continue;
    if (rank <= WeightSource::length_rank && !std::ranges::binary_search(numeric, i)) continue;
    best = rank;
    column = i;
  }
  std::optional<std::size_t> unnamed = unnamed_weights(table, nodes, numeric);
  while (unnamed && ways.uses(*unnamed)) ++*unnamed;
  const bool unnamed_fits = unnamed && std::ranges::binary_search(numeric, *unnamed);
  // A length is no strength, and "cost" beside the nodes is as good as a length further on.
  if (column && best <= WeightSource::length_rank && unnamed_fits &&
      (options.invert_weights || source.rank(table.names[*unnamed]) > 0)) {
    column = unnamed;
    best = source.rank(table.names[*column]);
  }
  if (const auto number = parse_count(wanted)) column = *number - 1;
  // NetworkX's dictionaries name their own weights.
  const auto has_dictionary = [](const Row& row) { return row[2].starts_with('{'); };
  if (!column && count_rows(table.data, has_dictionary) > 0) return 2;
  if (!wanted.empty() && !column) column = wanted_column(builder, table, wanted);
  if (column && nodes.ends.has(*column))
    builder.text.refuse("column {} holds nodes, not weights", printable(wanted));

  const bool guessed = !column;
  if (guessed) column = unnamed;
  if (!column || (guessed && most_fields(table.data) <= *column)) return column;
  source.choose_column(table.in_words(*column), best);
  const std::string_view name = table.names[*column];
  if (guessed && builder.weights.are_needed() && !name.empty() &&
      (names_no_weight(name) || !source.others().empty())) {
    builder.remarks.warn(
        "no column is named as a weight, so {} was used; `weight_column` confirms it{}",
        table.in_words(*column),
        source.others().empty() ? "" : ", or picks from " + source.others());
  }
  return column;
}

}  // namespace

bool EdgeLayout::is_comment(std::string_view line) const {
  if (!has_comment_mark(line) || dialect.is_marked_row(line)) return false;
  line = trim(line);
  Row row;
  return line.size() < 2 || std::string_view(" \t#%-=!").find(line[1]) != std::string_view::npos ||
         !row.split(line, dialect.delimiter) || row.size() != marked_edge_fields ||
         named_ends(row) || row[0].ends_with(':');
}

TableSample sample_table(GraphBuilder& builder, std::size_t most_rows) {
  return {builder.text, most_rows,
          lower(builder.options.format) == "tsv" ? std::optional(U'\t') : std::nullopt};
}

EdgeLayout find_edge_layout(GraphBuilder& builder) {
  TableSample sample = sample_table(builder, sampled_edges);
  if (!builder.text.delimiter && has_tab_runs(sample))
    sample = TableSample(builder.text, sampled_edges, tab_runs);
  const HeadedTable table(sample, builder.options);
  const SampleRows data = table.data;
  const Delimiter delimiter = sample.dialect.delimiter;
  const auto holds_numbers = [&](EndColumns ends) {
    return !data.empty() && all_rows(data, [&](const Row& row) {
      return is_number(row[ends.source]) && is_number(row[ends.target]);
    });
  };
  const std::size_t first = table.first_column();
  if (builder.options.columns.empty() && !holds_numbers({first, first + 1}))
    check_words(builder, data.first(std::min<std::size_t>(data.size(), 500)), first, delimiter);
  const NodeColumns nodes = find_node_columns(builder, table, delimiter);

  EdgeLayout layout;
  layout.dialect = sample.dialect;
  layout.skipped_lines = table.skipped_lines;
  layout.source = nodes.ends.source;
  layout.target = nodes.ends.target;
  layout.has_row_ids = !nodes.ends.has(0) && !data.empty() && is_number(data[0].fields[0]);
  layout.arrows = nodes.arrows;
  layout.directions = DirectionColumns(builder, table, nodes.ends);
  layout.weight = find_weight_column(builder, table, nodes, layout.directions).value_or(no_column);
  if (table.names.size() > 2)
    layout.directions.doubt_others(builder, table, nodes.ends, layout.weight);
  if (layout.weight == no_column && layout.directions.reverse_weight != no_column)
    builder.text.refuse("`reverse_weight_column` needs a `weight_column` too{}",
                        table.header_in_words());
  if (table.has_header) layout.named_columns = table.names.size();
  if (table.has_header && (named_ends(table.names) || paired_names(table.names)))
    layout.end_names = {lower(table.names[layout.source]), lower(table.names[layout.target])};
  if (delimiter == ',' && !builder.text.sheet()) layout.usual_fields = usual_fields(table, layout);
  const bool numeric = holds_numbers(nodes.ends);
  if (!numeric) {
    layout.marked_edge_fields =
        !data.empty() ? data[0].fields.size() : std::max<std::size_t>(table.names.size(), 2);
  }
  builder.weights.comma_is_decimal = delimiter != ',';
  sample.describe(builder.text, builder.remarks);
  describe_layout(builder, table, layout);
  if (!table.has_header && !builder.text.delimiter && delimiter == ',' && !builder.text.sheet())
    doubt_delimiter(builder, data, nodes.ends);
  if (table.names.size() == 0 && !builder.options.header &&
      ((delimiter == ',' && starts_with_column_numbers(data)) ||
       (!numeric && table.first_row_stands_alone(nodes.ends)))) {
    builder.remarks.warn(
        "its first row, {} and {}, was read as an edge; `header` skips it, and `no_header` "
        "confirms it",
        excerpt(data[0].fields[layout.source]), excerpt(data[0].fields[layout.target]));
  }
  return layout;
}

}  // namespace betwixt
