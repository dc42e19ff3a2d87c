#include "io/pairs/trip_ends.hpp"

#include "support/text.hpp"

namespace betwixt {
namespace {

/// Of the columns that are named so, the one with the most nodes.
std::optional<std::size_t> column_of(TripEnd end, const NamedColumns& table,
                                     const NodeFinder& finder) {
  std::optional<std::size_t> best;
  for (const std::size_t i : table.used()) {
    if (end_named(table.name(i)) != end || names_a_time(table.name(i))) continue;
    if (!best || known_in(table, i, finder) > known_in(table, *best, finder)) best = i;
  }
  return best;
}

}  // namespace

TripEnd end_named(std::string_view name) {
  for (const std::string& word : name_parts(name)) {
    if (is_one_of(word, {"o", "orig", "origin", "origins", "from", "source", "src", "start", "home",
                         "h", "pickup", "pulocation", "otaz", "ozone"}))
      return TripEnd::origin;
    if (is_one_of(word, {"d", "dest", "destination", "destinations", "to", "target", "dst", "end",
                         "work", "w", "dropoff", "dolocation", "dtaz", "dzone"}))
      return TripEnd::destination;
  }
  return TripEnd::neither;
}

EndColumns find_trip_ends(const NamedColumns& table, const TableBuilder& builder) {
  const auto origin = column_of(TripEnd::origin, table, builder.finder);
  const auto destination = column_of(TripEnd::destination, table, builder.finder);
  if (origin && destination) return {*origin, *destination};
  if (const auto named = named_ends(table.names, true))
    return {named->source + table.shift, named->target + table.shift};
  std::vector<std::size_t> columns = table.used();
  if (columns.size() > 2 && (columns[0] < table.shift || table.numbers_rows(columns[0])))
    columns.erase(columns.begin());
  if (columns.size() < 2) return {};
  if (columns.size() <= 3 || table.names.size() == 0) return {columns[0], columns[1]};
  std::vector<std::size_t> fitting;
  std::ranges::copy_if(columns, std::back_inserter(fitting), [&](std::size_t i) {
    return !names_an_amount(table.name(i)) &&
           2 * known_in(table, i, builder.finder) > table.data.size();
  });
  if (fitting.size() <= 2)
    return fitting.size() == 2 ? EndColumns{fitting[0], fitting[1]}
                               : EndColumns{columns[0], columns[1]};
  refuse(
      "{}: any of {} could have the origins and the destinations; name them as in {}:FROM,TO or "
      "{}:FROM,TO,AMOUNTS",
      builder.text.name(), table.in_words(fitting), builder.text.name(), builder.text.name());
}

}  // namespace betwixt
