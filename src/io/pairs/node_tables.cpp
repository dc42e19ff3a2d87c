#include "io/pairs/node_tables.hpp"

#include "io/formats/position.hpp"
#include "io/pairs/columns.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// How many rows may stand above the data.
constexpr std::size_t most_above = 13;

/// 2 for a name that says that the column has nodes, 1 for one of any identifier, and otherwise 0.
int rank_as_nodes(std::string_view name) {
  const std::vector<std::string> parts = name_parts(name);
  if (parts.empty() || names_an_amount(name)) return 0;
  const std::string& noun =
      parts.size() > 1 && is_one_of(parts.back(), {"id", "name", "label", "no"})
          ? parts[parts.size() - 2]
          : parts.back();
  if (is_one_of(noun, {"node", "nodes", "nodeid", "vertex", "osmid", "label", "name"})) return 2;
  return names_an_id(name) ||
                 is_one_of(parts.back(), {"id", "name", "code", "zone", "taz", "station", "stop"})
             ? 1
             : 0;
}

bool names_nodes(std::string_view name) {
  return name_parts(name).size() <= 2 && rank_as_nodes(name) > 0 &&
         name.find_first_of("0123456789") == std::string_view::npos;
}

template <class Test>
bool any_field(const Row& row, const Test& test) {
  return std::ranges::any_of(fields_from(row, 0), test);
}

class WeightTable : public ReaderFor<TableBuilder> {
 public:
  explicit WeightTable(TableBuilder& builder)
      : ReaderFor(builder), sample_(builder.sample(2000)), table_{sample_.rows} {}

  std::vector<double> read(const Notes& notes) {
    if (sample_.rows.empty()) refuse_as_empty();
    find_header();
    const WantedColumns wanted = wanted_columns(table_, 1, builder_);
    const std::size_t nodes =
        wanted.nodes.empty() ? find_node_column(wanted.numbers) : wanted.nodes[0];
    const std::size_t column = find_weight_column(nodes, wanted.numbers);
    builder_.heading = table_.names[nodes];
    builder_.remarks.detail(
        fmt::format("nodes in {}, weights in {}", table_.in_words(nodes), table_.in_words(column)));
    for (Row row; builder_.next_row(row, sample_.dialect, skipped_lines_);) {
      // Joined files repeat their header.
      const bool repeats = table_.names.size() > 0 && row[column] == table_.names[column] &&
                           row[nodes] == table_.names[nodes] && !builder_.finder.knows(row[nodes]);
      if (repeats || builder_.is_total(row[nodes])) continue;
      builder_.check_width(row, sample_.dialect, table_.width());
      if (row.size() == 1 && row.width() == 1 && rows_.empty())
        text_.reject("expected a node and its weight, found {}", excerpt(row[0]));
      rows_.push_back({builder_.mention(row[nodes]), text_.line_number});
      builder_.add_amount(row[column]);
    }
    if (rows_.empty()) refuse_as_empty();
    return finish(notes);
  }

 private:
  struct Listed {
    Node mention;
    std::uint64_t line;
  };

  [[noreturn]] void refuse_as_empty() const {
    refuse("{} has no rows of a node and its weight", text_.name());
  }

  [[nodiscard]] bool has_node(const Row& row) const {
    return any_field(row, [&](std::string_view cell) { return builder_.finder.knows(cell); });
  }

  /// Columns may be named by years, and pandas names one 0.
  [[nodiscard]] bool is_header(const Row& row) const {
    const std::string_view first = row[first_used_column(sample_.rows)];
    if (first.empty()) return true;
    const std::vector<std::string> wanted = wanted_names(builder_, row);
    const auto is_name = [&](std::string_view cell) {
      const bool is_wanted =
          std::ranges::count(wanted, cell) > 0 && parse_count(cell).value_or(SIZE_MAX) > row.size();
      return is_wanted || (names_nodes(cell) && !builder_.finder.knows(cell));
    };
    if (!builder_.finder.knows(first) && any_field(row, is_name)) return true;
    // No node of a graph with numbers for labels is a word.
    const Labels& labels = builder_.finder.labels();
    if (!labels.is_text() && labels.names.empty() && !is_number(first) && row.size() > 1 &&
        (row[1] == "0" || (row[1].size() == 4 && is_one_of(row[1].substr(0, 2), {"19", "20"}))))
      return true;
    return !any_field(row, is_number) && (!has_node(row) || any_field(row, names_an_amount));
  }

  void find_header() {
    const SampleRows rows = sample_.rows;
    std::size_t above = 0;
    for (std::size_t i = 0; i < std::min(rows.size(), most_above); ++i) {
      const Row& row = rows[i].fields;
      if (is_header(row)) {
        above = i + 1;
        if (row.size() > 1 && any_field(row, names_nodes)) break;
      } else if (has_node(row) && row.size() > 1) {
        break;
      }
    }
    table_.data = rows.subspan(above);
    const std::size_t width = table_.data.empty() ? 0 : table_.data[0].fields.size();
    if (above > 0) {
      skipped_lines_ = rows[above - 1].last_line;
      const Row& last = rows[above - 1].fields;
      // R has no name above the names of its rows.
      const bool one_short = last.width() + 1 == width && rows[above - 1].starts_quoted;
      if (!is_title(last) || last[0].empty() || one_short) table_.names = last;
      if (table_.names.size() > 0 && table_.names.width() + 1 == width &&
          (one_short || sample_.dialect.delimiter != ','))
        table_.add_row_names();
    }
    const Row& comment = sample_.last_comment.fields;
    if (table_.names.size() == 0 && comment.size() == width && width > 1 && is_header(comment))
      table_.names = comment;
  }

  /// Small numbers match labels by chance. So a column of numbers can have the nodes only if it is
  /// named so, or comes first, or follows the numbers of the rows. 0 for any other.
  [[nodiscard]] int rank_of(std::size_t column) const {
    const std::size_t first = first_used_column(table_.data);
    if (table_.numbers_rows(column)) return 1;
    const bool has_words =
        !all_rows(table_.data, [&](const Row& row) { return is_number(row[column]); });
    const bool follows =
        column == first + 1 && table_.numbers_rows(first) && table_.width() > first + 2;
    const int named = rank_as_nodes(table_.names[column]);
    return named > 0 ? 1 + named : column == first || follows || has_words ? 1 : 0;
  }

  [[nodiscard]] std::size_t distinct_nodes_in(std::size_t column) const {
    NameTable distinct;
    for (const SampleRow& row : table_.data) {
      if (builder_.finder.knows(row.fields[column])) distinct.number(row.fields[column]);
    }
    return distinct.size();
  }

  /// The best by its rank, of those that have at least half as many nodes as any.
  std::size_t find_node_column(std::optional<std::size_t> weights) {
    struct Candidate {
      int rank;
      std::size_t nodes;
      std::size_t column;
    };
    std::vector<Candidate> found;
    std::size_t most = 0;
    for (std::size_t i = 0; i < std::min<std::size_t>(table_.width(), 256); ++i) {
      const int rank = i == weights ? 0 : rank_of(i);
      if (rank == 0) continue;
      found.push_back({rank, distinct_nodes_in(i), i});
      most = std::max(most, found.back().nodes);
    }
    std::erase_if(found,
                  [&](const Candidate& one) { return one.nodes == 0 || 2 * one.nodes < most; });
    if (found.empty()) return first_used_column(table_.data);
    const auto merit = [](const Candidate& one) { return std::pair(one.rank, one.nodes); };
    std::ranges::stable_sort(found, std::greater(), merit);
    if (found.size() > 1 && merit(found[0]) == merit(found[1]))
      doubt_column(found[0].column, found[1].column);
    return found[0].column;
  }

  void doubt_column(std::size_t taken, std::size_t other) {
    const auto node = [&](std::string_view cell) {
      const auto v = builder_.finder.by_label(cell);
      return v ? v : builder_.finder.by_name(cell);
    };
    if (all_rows(table_.data, [&](const Row& row) { return node(row[taken]) == node(row[other]); }))
      return;
    builder_.remarks.warn("its nodes were taken from {}, and could be in {}; {}",
                          table_.in_words(taken), table_.in_words(other),
                          builder_.how_to_name("NODES,WEIGHTS"));
  }

  std::size_t find_weight_column(std::size_t nodes, std::optional<std::size_t> wanted) {
    if (const auto column = find_number_column(table_, {nodes}, wanted, builder_)) return *column;
    // The first row then tells best what is wrong.
    if (table_.data.empty() || !is_number(table_.data[0].fields[nodes + 1])) return nodes + 1;
    refuse("{} has no column that is likely to have weights, among {}; {}", text_.name(),
           table_.in_words(table_.used()), builder_.how_to_name("NODES,WEIGHTS"));
  }

  std::vector<double> finish(const Notes& notes) {
    const Buffer<Node> nodes = builder_.match();
    const Buffer<double> amounts = builder_.take_amounts(sample_.dialect.delimiter);
    const Labels& labels = builder_.finder.labels();
    std::vector<double> weights(labels.size());
    Buffer<std::uint64_t> lines(labels.size());
    Node found = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Node v = nodes[rows_[i].mention];
      if (v >= labels.size()) continue;
      if (lines[v] != 0) {
        text_.reject_at(rows_[i].line, "node {} is repeated; line {} has given it a weight already",
                        excerpt(labels[v]), lines[v]);
      }
      lines[v] = rows_[i].line;
      weights[v] = amounts[i];
      ++found;
    }
    if (found < labels.size()) {
      builder_.remarks.note("the weight is 0 for the {} of {} that it does not list",
                            with_commas(labels.size() - found), counted(labels.size(), "node"));
    }
    if (std::ranges::count(weights, 0.0) == std::ssize(weights))
      builder_.remarks.warn("all the weights{} are 0", builder_.column_in_words);
    builder_.announce("the weights of " + counted(found, "node"), notes);
    return weights;
  }

  TableSample sample_;
  NamedColumns table_;
  std::uint64_t skipped_lines_ = 0;
  Buffer<Listed> rows_;
};

/// Of a table of where the nodes lie.
struct PlaceColumns {
  std::size_t node = 0;
  std::vector<std::pair<std::size_t, std::string>> axes;  ///< with the names that Position takes
  std::uint64_t skipped_lines = 0;
  bool dimacs = false;
};

/// The columns whose names are those of coordinates.
std::vector<std::pair<std::size_t, std::string>> named_axes(const Row& row) {
  std::vector<std::pair<std::size_t, std::string>> named;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (Position::takes(row[i])) named.emplace_back(i, row[i]);
  }
  return named;
}

/// Where no header names them, they come first and in their order.
PlaceColumns columns_by_order(SampleRows rows, TableBuilder& builder) {
  const std::size_t node = first_used_column(rows);
  const Row& first = rows[0].fields;
  PlaceColumns found{node, {{node + 1, "x"}, {node + 2, "y"}}};
  if (is_number(first[node + 1]) && !first[node].empty()) return found;
  if (first.size() > node + 3) {
    const NamedColumns table{rows.subspan(1), first};
    refuse("{} has no columns x and y, or lon and lat; it has {}", builder.text.name(),
           table.in_words(table.used()));
  }
  found.skipped_lines = rows[0].last_line;
  builder.heading = first[node];
  return found;
}

PlaceColumns find_place_columns(SampleRows rows, TableBuilder& builder) {
  if (std::ranges::any_of(rows, [](const SampleRow& row) {
        return row.fields[0] == "p" && row.fields[1] == "aux";
      }))
    return {1, {{2, "x"}, {3, "y"}}, 0, true};
  // A title may stand above the header. A node may be called x, and then has numbers beside it.
  const SampleRows start = rows.first(std::min<std::size_t>(rows.size(), 13));
  const auto header = std::ranges::find_if(start, [](const SampleRow& row) {
    return !named_axes(row.fields).empty() && !is_number(row.fields[row.fields.size() - 1]);
  });
  if (header == start.end()) return columns_by_order(rows, builder);
  const NamedColumns table{rows.subspan(static_cast<std::size_t>(header - start.begin()) + 1),
                           header->fields};
  PlaceColumns found{first_used_column(table.data), named_axes(table.names), header->last_line};
  std::size_t most = 0;
  for (std::size_t i = 0; i < table.names.size(); ++i) {
    // Without a name and beside others, it only numbers the rows.
    if (Position::takes(table.names[i]) || (table.names[i].empty() && table.used().size() > 3))
      continue;
    if (const std::size_t known = known_in(table, i, builder.finder); known > most) {
      most = known;
      found.node = i;
    }
  }
  builder.heading = table.names[found.node];
  return found;
}

}  // namespace

std::vector<double> read_weight_table(Input input, const NodeFinder& finder,
                                      const TableBuilderOptions& options, const Notes& notes) {
  TableBuilder builder(std::move(input), finder, options, "weight");
  return WeightTable(builder).read(notes);
}

Buffer<double> read_coordinate_table(Input input, const NodeFinder& finder, const Notes& notes) {
  TableBuilder builder(std::move(input), finder, {.nodes_were_dropped = true}, "coordinate");
  const TableSample sample = builder.sample(2000);
  const auto refuse_as_empty = [&] {
    refuse("{} has no rows of a node, its x and its y", builder.text.name());
  };
  if (sample.rows.empty()) refuse_as_empty();
  const PlaceColumns columns = find_place_columns(sample.rows, builder);
  std::vector<std::array<double, 2>> points;  // by mention
  for (Row row; builder.next_row(row, sample.dialect, columns.skipped_lines);) {
    if (columns.dimacs && row[0] != "v") continue;
    Position position;
    bool is_missing = false;
    for (const auto& [column, name] : columns.axes) {
      position.offer(name, row[column]);
      is_missing |= column < row.width() && is_one_of(lower(row[column]), {"", "na", "nan", "n/a"});
    }
    const auto point = position.point();
    if (!point && is_missing) continue;
    if (!point) {
      std::vector<std::string> cells = {excerpt(row[columns.node])};
      for (const auto& [column, name] : columns.axes) cells.push_back(excerpt(row[column]));
      builder.text.reject("expected a node, its x and its y, found {}", listed(cells));
    }
    const Node mention = builder.mention(row[columns.node]);
    if (mention == points.size()) points.push_back(*point);
    if (points[mention] != *point)
      builder.text.reject("node {} has another place already", excerpt(row[columns.node]));
  }
  if (points.empty()) refuse_as_empty();
  const Buffer<Node> nodes = builder.match();
  Buffer<double> coordinates(2 * std::size_t{finder.labels().size()}, NAN);
  Node placed = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i] == no_node) continue;
    std::ranges::copy(points[i], coordinates.begin() + 2 * std::size_t{nodes[i]});
    ++placed;
  }
  builder.announce("the places of " + counted(placed, "node"), notes);
  return coordinates;
}

}  // namespace betwixt
