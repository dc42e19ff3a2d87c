#include "io/pairs/number_column.hpp"

#include "io/formats/position.hpp"
#include "io/formats/tables/column_names.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

std::string list_columns(const NamedColumns& table, std::span<const std::size_t> columns) {
  std::vector<std::string> names;
  for (const std::size_t column : columns) names.push_back(table.in_words(column));
  return listed(names);
}

std::size_t wanted_column(const NamedColumns& table, std::span<const std::size_t> free,
                          const Ledger& ledger) {
  const std::string& wanted = ledger.options.column;
  // A name goes first, since it may be a year.
  const auto named = column_named(table.names, wanted);
  const std::size_t column = named ? *named + table.shift : parse_count(wanted).value_or(0) - 1;
  if (std::ranges::find(free, column) != free.end()) return column;
  std::vector<std::string> names;
  for (const std::size_t i : free) names.emplace_back(table.name(i));
  refuse("{} has no column {} beside its nodes{}; it has {}", ledger.text.name(), excerpt(wanted),
         suggestion(wanted, names), free.empty() ? "no other" : list_columns(table, free));
}

/// Whether its name says that its numbers are something else.
bool is_no_amount(const NamedColumns& table, std::size_t column) {
  const std::string_view name = table.name(column);
  const std::vector<std::string> parts = name_parts(name);
  return table.numbers_rows(column) || names_an_id(name) || Position::takes(name) ||
         names_a_time(name) || (!parts.empty() && is_one_of(parts.back(), {"id", "label", "name"}));
}

std::vector<std::size_t> likely_columns(const NamedColumns& table, std::vector<std::size_t> free) {
  std::vector<std::size_t> named;
  std::ranges::copy_if(free, std::back_inserter(named),
                       [&](std::size_t i) { return names_an_amount(table.name(i)); });
  if (named.size() == 1) return named;
  // Without a name, a lone column is meant to be the one, whatever is in it.
  if (free.size() == 1 && table.names.size() == 0) return free;
  std::erase_if(free, [&](std::size_t i) {
    return is_no_amount(table, i) ||
           count_rows(table.data, [&](const Row& row) { return is_number(row[i]); }) == 0;
  });
  return free;
}

}  // namespace

std::string NamedColumns::in_words(std::size_t column) const {
  return name(column).empty() ? fmt::format("column {}", column + 1) : excerpt(name(column));
}

std::size_t NamedColumns::width() const {
  if (names.size() > 0) return names.width() + shift;
  return data.empty() ? 0 : data[0].fields.width();
}

bool NamedColumns::numbers_rows(std::size_t column) const {
  if (names.size() == 0 || column != first_used_column(data)) return false;
  return is_one_of(column_key(name(column)), {"", "unnamed0", "index", "row", "no", "fid"}) &&
         all_rows(data, [&](const Row& row) { return parse_count(row[column]).has_value(); });
}

std::size_t NamedColumns::known_in(std::size_t column, const NodeFinder& finder) const {
  return count_rows(data, [&](const Row& row) { return finder.knows(row[column]); });
}

bool names_an_amount(std::string_view name) {
  return is_one_of(column_key(name), {"weight", "weights", "nodeweight", "value", "amount", "trips",
                                      "flow", "flows", "count", "demand", "volume"});
}

std::optional<std::size_t> find_number_column(const NamedColumns& table,
                                              std::initializer_list<std::size_t> taken,
                                              Ledger& ledger) {
  std::vector<std::size_t> free;
  for (std::size_t i = first_used_column(table.data); i < table.width(); ++i) {
    const bool filled = !all_rows(table.data, [&](const Row& row) { return row[i].empty(); });
    if (std::ranges::find(taken, i) == taken.end() && (filled || !table.name(i).empty()))
      free.push_back(i);
  }
  const std::vector<std::size_t> likely = ledger.options.column.empty()
                                              ? likely_columns(table, free)
                                              : std::vector{wanted_column(table, free, ledger)};
  if (likely.empty()) return std::nullopt;
  if (likely.size() > 1) {
    const std::string_view name = table.name(likely[0]);
    refuse("{} has numbers in {}; say which to take, as in {}:{}", ledger.text.name(),
           list_columns(table, likely), ledger.text.name(),
           name.empty() ? std::to_string(likely[0] + 1) : printable(name));
  }
  ledger.column_in_words = " in " + table.in_words(likely[0]);
  return likely[0];
}

}  // namespace betwixt
