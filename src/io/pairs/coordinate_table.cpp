#include "io/pairs/coordinate_table.hpp"

#include "io/formats/position.hpp"
#include "io/pairs/columns.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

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
    if (Position::takes(table.name(i)) || (table.name(i).empty() && table.used().size() > 3))
      continue;
    if (const std::size_t known = known_in(table, i, builder.finder); known > most) {
      most = known;
      found.node = i;
    }
  }
  builder.heading = table.name(found.node);
  return found;
}

}  // namespace

Buffer<double> read_coordinate_table(Input input, const NodeFinder& finder, const Notes& notes) {
  TableBuilder builder(std::move(input), finder, {.nodes_were_dropped = true}, "coordinate");
  const TableSample sample(builder.text, 2000);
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
  builder.remarks.detail(layout_in_words(builder.text, sample.dialect));
  builder.announce("the places of " + counted(placed, "node"), notes);
  return coordinates;
}

}  // namespace betwixt
