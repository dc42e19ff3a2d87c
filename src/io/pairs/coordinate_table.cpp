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

PlaceColumns find_place_columns(SampleRows rows, Ledger& ledger) {
  if (std::ranges::any_of(rows, [](const SampleRow& row) {
        return row.fields[0] == "p" && row.fields[1] == "aux";
      }))
    return {1, {{2, "x"}, {3, "y"}}, 0, true};
  const Row& first = rows[0].fields;
  PlaceColumns found{0, {{1, "x"}, {2, "y"}}};
  if (is_number(first[1]) && is_number(first[2]) && !first[0].empty()) return found;
  found.skipped_lines = rows[0].last_line;
  const NamedColumns table{rows.subspan(1), first};
  std::vector<std::pair<std::size_t, std::string>> named;
  std::size_t most = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (Position::takes(first[i])) {
      named.emplace_back(i, first[i]);
    } else if (const std::size_t known = table.known_in(i, ledger.finder);
               known > most && !(first[i].empty() && first.size() > 3)) {
      most = known;
      found.node = i;
    }
  }
  if (!named.empty()) found.axes = named;
  if (named.empty() && first.size() > 3) {
    refuse("{} has no columns x and y, or lon and lat; it has {}", ledger.text.name(),
           table.in_words(table.used()));
  }
  if (named.empty()) found.node = 0;
  ledger.heading = first[found.node];
  return found;
}

}  // namespace

Buffer<double> read_coordinate_table(Input input, const NodeFinder& finder, const Notes& notes) {
  Ledger ledger(std::move(input), finder, {.nodes_were_dropped = true}, "coordinate");
  const TableSample sample(ledger.text, 2000);
  const auto refuse_as_empty = [&] {
    refuse("{} has no rows of a node, its x and its y", ledger.text.name());
  };
  if (sample.rows.empty()) refuse_as_empty();
  const PlaceColumns columns = find_place_columns(sample.rows, ledger);
  std::vector<std::array<double, 2>> points;  // by mention
  for (Row row; ledger.next_row(row, sample.dialect, columns.skipped_lines);) {
    if (columns.dimacs && row[0] != "v") continue;
    Position position;
    std::vector<std::string> cells = {excerpt(row[columns.node])};
    bool is_blank = row.width() > 1;
    for (const auto& [column, name] : columns.axes) {
      position.offer(name, row[column]);
      cells.push_back(excerpt(row[column]));
      is_blank &= is_one_of(lower(row[column]), {"", "na", "nan"});
    }
    if (is_blank) continue;
    const auto point = position.point();
    if (!point) ledger.text.reject("expected a node, its x and its y, found {}", listed(cells));
    const Node mention = ledger.mention(row[columns.node]);
    if (mention == points.size()) points.push_back(*point);
    if (points[mention] != *point)
      ledger.text.reject("node {} has another place already", excerpt(row[columns.node]));
  }
  if (points.empty()) refuse_as_empty();
  const Buffer<Node> nodes = ledger.match();
  Buffer<double> coordinates(2 * std::size_t{finder.labels().size()}, NAN);
  Node placed = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i] == no_node) continue;
    std::ranges::copy(points[i], coordinates.begin() + 2 * std::size_t{nodes[i]});
    ++placed;
  }
  ledger.remarks.detail(layout_in_words(ledger.text, sample.dialect));
  ledger.announce("the places of " + counted(placed, "node"), notes);
  return coordinates;
}

}  // namespace betwixt
