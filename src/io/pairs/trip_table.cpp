#include "io/pairs/trip_table.hpp"

#include "io/formats/tables/headed_table.hpp"
#include "io/pairs/columns.hpp"
#include "io/pairs/tntp_trips.hpp"
#include "io/pairs/trip_ends.hpp"
#include "io/pairs/trip_matrix.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// An edge list's header is known by its names or its words. Here the graph tells too.
HeadedTable headed(const TableSample& sample, const TableBuilder& builder) {
  HeadedTable table(sample, {});
  if (table.has_header || table.data.empty()) return table;
  const Row& first = table.data[0].fields;
  const std::vector<std::string> wanted = wanted_names(builder, first);
  const bool is_named =
      !wanted.empty() && !is_number(wanted.back()) && column_named(first, wanted.back());
  // pandas has no name above its index.
  for (std::size_t i = 0;
       i < first.size() && !is_named && !first[first_used_column(table.data)].empty(); ++i) {
    if (is_number(first[i]) || builder.finder.knows(first[i])) return table;
  }
  return {sample, {.header = true}};
}

Buffer<Edge> read_rows(TableBuilder& builder, const TableSample& sample) {
  const HeadedTable table = headed(sample, builder);
  const WantedColumns wanted = wanted_columns(table, 2, builder);
  const auto [origin, destination] = wanted.nodes.empty()
                                         ? find_trip_ends(table, builder)
                                         : EndColumns{wanted.nodes[0], wanted.nodes[1]};
  const std::optional<std::size_t> amount =
      find_number_column(table, {origin, destination}, wanted.numbers, builder,
                         ". A matrix needs the nodes above its columns and beside its rows");
  builder.heading = table.name(origin);
  if (table.has_header && table.width() == 2 && wanted.nodes.empty() &&
      end_named(table.name(origin)) == TripEnd::neither && !named_ends(table.names, true)) {
    builder.remarks.warn("its first row, {} and {}, has no node, and was read as a header",
                         table.in_words(origin), table.in_words(destination));
  }
  builder.remarks.detail(
      fmt::format("trips from {} to {}, {}", table.in_words(origin), table.in_words(destination),
                  amount ? "amounts" + builder.column_in_words : "each row as 1"));
  const std::size_t width = table.width();
  Buffer<Edge> ends;
  for (Row row; builder.next_row(row, sample.dialect, table.skipped_lines);) {
    // Joined files repeat their header.
    const bool repeats = table.has_header && row[origin] == table.name(origin) &&
                         row[destination] == table.name(destination) &&
                         !builder.finder.knows(row[origin]);
    if (repeats || builder.is_total(row[origin])) continue;
    if (row[origin].empty() || row[destination].empty()) {
      builder.text.reject("expected an origin in {} and a destination in {}{}",
                          table.in_words(origin), table.in_words(destination),
                          builder.text.unterminated() ? "; the file may be truncated" : "");
    }
    if (!amount && table.names.size() == 0 && row.size() > width && is_number(row[width]))
      builder.text.reject("this row has an amount, and the first has none");
    builder.check_width(row, sample.dialect, width);
    ends.push_back({builder.mention(row[origin]), builder.mention(row[destination])});
    builder.add_amount(amount ? row[*amount] : "1");
  }
  if (ends.empty()) refuse("{} has no rows of an origin and a destination", builder.text.name());
  return ends;
}

}  // namespace

std::vector<v2::Trip> read_trip_table(Input input, const NodeFinder& finder,
                                      const TableBuilderOptions& options, const Notes& notes) {
  TableBuilder builder(std::move(input), finder, options, "amount");
  Buffer<Edge> ends;
  char delimiter = blanks;
  if (looks_like_tntp_trips(builder.text.preview())) {
    if (!options.column.empty())
      refuse("{} is TNTP, which has no columns to choose from", builder.text.name());
    ends = read_tntp_trips(builder);
  } else {
    const TableSample sample(builder.text, 500);
    delimiter = sample.dialect.delimiter;
    builder.remarks.detail(layout_in_words(builder.text, sample.dialect));
    std::optional<Buffer<Edge>> cells = read_trip_matrix(builder, sample);
    ends = cells ? std::move(*cells) : read_rows(builder, sample);
  }
  const Buffer<Node> nodes = builder.match();
  const Buffer<double> amounts = builder.take_amounts(delimiter);
  std::vector<v2::Trip> trips;
  trips.reserve(ends.size());
  double total = 0;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const v2::Trip trip{nodes[ends[i].tail], nodes[ends[i].head], amounts[i]};
    if (trip.origin == no_node || trip.destination == no_node) continue;
    trips.push_back(trip);
    total += trip.amount;
  }
  builder.announce(fmt::format("trips that amount to {:.10g}", total), notes);
  return trips;
}

}  // namespace betwixt
