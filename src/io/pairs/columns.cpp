#include "io/pairs/columns.hpp"

#include "io/formats/position.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::size_t column_called(const NamedColumns& table, const std::string& wanted,
                          const TableBuilder& builder) {
  // A name goes first, since it may be a year.
  const auto named = column_named(table.names, wanted);
  const std::size_t column = named ? *named : parse_count(wanted).value_or(0) - 1;
  if (column < table.width()) return column;
  std::vector<std::string> names = fields_from(table.names, 0);
  std::erase(names, "");
  refuse("{} has no column {}{}; it has {}", builder.text.name(), excerpt(wanted),
         suggestion(wanted, names), table.data.empty() ? "no rows" : table.in_words(table.used()));
}

/// Whether its name says that its numbers are something else.
bool is_no_amount(const NamedColumns& table, std::size_t column, bool of_trips) {
  const std::string_view name = table.names[column];
  const std::vector<std::string> parts = name_parts(name);
  const auto tells_of_a_trip = [](const std::string& word) {
    return is_one_of(word, {"duration", "distance", "dist", "length", "km", "miles", "minutes",
                            "cost", "fare", "speed", "mode", "purpose", "period", "hour"});
  };
  return table.numbers_rows(column) || names_an_id(name) || Position::takes(name) ||
         (!parts.empty() && is_one_of(parts.back(), {"id", "label", "name", "code"})) ||
         (of_trips && (names_a_time(name) || std::ranges::any_of(parts, tells_of_a_trip)));
}

/// Also with a sign such as % or $, which is refused if the column is taken.
bool looks_like_number(std::string_view cell) {
  const std::size_t first = cell.find_first_of("0123456789");
  if (first == std::string_view::npos) return false;
  const std::size_t end = cell.find_last_of("0123456789") + 1;
  const std::string sign = std::string(trim(cell.substr(0, first))) += trim(cell.substr(end));
  return is_number(cell) ||
         (is_one_of(sign, {"%", "$", "€", "£"}) && is_number(cell.substr(first, end - first)));
}

std::vector<std::size_t> likely_columns(const NamedColumns& table, std::vector<std::size_t> free,
                                        bool of_trips) {
  std::vector<std::size_t> named;
  std::ranges::copy_if(free, std::back_inserter(named),
                       [&](std::size_t i) { return names_an_amount(table.names[i]); });
  if (named.size() == 1) return named;
  // Without a name, a lone column is meant to be the one, whatever is in it.
  if (free.size() == 1 && table.names.size() == 0) return free;
  std::erase_if(free, [&](std::size_t i) {
    return is_no_amount(table, i, of_trips) ||
           count_rows(table.data, [&](const Row& row) { return looks_like_number(row[i]); }) == 0;
  });
  return free;
}

}  // namespace

std::size_t known_in(const NamedColumns& table, std::size_t column, const NodeFinder& finder) {
  return count_rows(table.data, [&](const Row& row) { return finder.knows(row[column]); });
}

bool names_an_amount(std::string_view name) {
  return is_one_of(column_key(name), {"weight", "weights", "nodeweight", "value", "amount", "trips",
                                      "flow", "flows", "count", "demand", "volume"});
}

std::vector<std::string> wanted_names(const TableBuilder& builder, const Row& header) {
  const std::string& wanted = builder.options.column;
  if (!wanted.empty() && std::ranges::count(fields_from(header, 0), wanted) > 0) return {wanted};
  return split_list(wanted);
}

WantedColumns wanted_columns(const NamedColumns& table, std::size_t nodes,
                             const TableBuilder& builder) {
  WantedColumns wanted;
  for (const std::string& name : wanted_names(builder, table.names)) {
    const std::size_t column = column_called(table, name, builder);
    if (std::ranges::count(wanted.nodes, column) > 0 || wanted.nodes.size() > nodes) {
      builder.text.refuse("{} should be the column of the numbers, or {}",
                          excerpt(builder.options.column),
                          nodes == 1 ? "NODES,WEIGHTS" : "FROM,TO or FROM,TO,AMOUNTS");
    }
    wanted.nodes.push_back(column);
  }
  if (wanted.nodes.size() == 1 || wanted.nodes.size() > nodes) {
    wanted.numbers = wanted.nodes.back();
    wanted.nodes.pop_back();
  }
  return wanted;
}

std::optional<std::size_t> find_number_column(const NamedColumns& table,
                                              std::initializer_list<std::size_t> nodes,
                                              std::optional<std::size_t> wanted,
                                              TableBuilder& builder, std::string_view advice) {
  if (wanted && std::ranges::count(nodes, *wanted) > 0)
    builder.text.refuse("{} has its nodes, not its numbers", table.in_words(*wanted));
  std::vector<std::size_t> free = table.used();
  std::erase_if(free, [&](std::size_t i) { return std::ranges::count(nodes, i) > 0; });
  const std::vector<std::size_t> likely =
      wanted ? std::vector{*wanted} : likely_columns(table, free, nodes.size() > 1);
  if (likely.empty()) return std::nullopt;
  if (likely.size() > 1) {
    const std::string_view name = table.names[likely[0]];
    refuse("{} has numbers in {}; {}{}", builder.text.name(), table.in_words(likely),
           builder.how_to_name(builder.options.is_frame ? "of the nodes and of one number"
                               : name.empty()           ? std::to_string(likely[0] + 1)
                                                        : printable(name)),
           advice);
  }
  builder.column_in_words = " in " + table.in_words(likely[0]);
  return likely[0];
}

}  // namespace betwixt
