#include "io/pairs/trip_table.hpp"

#include "io/formats/cells.hpp"
#include "io/formats/tables/matrix_layout.hpp"
#include "io/pairs/columns.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

// The trips of a TNTP model: a line "Origin 3", and then entries such as "7 : 120.5;".

/// The zone of a line such as "Origin 3".
std::optional<std::string_view> origin_in(std::string_view line) {
  if (line.size() < 7 || lower(line.substr(0, 6)) != "origin") return std::nullopt;
  const std::string_view zone = bare(line.substr(6));
  return parse_count(zone) ? std::optional(zone) : std::nullopt;
}

class TntpTrips : public ReaderFor<TableBuilder> {
 public:
  using ReaderFor::ReaderFor;

  /// The mentions of each trip's ends. Their amounts go to the table builder.
  Buffer<Edge> read() {
    builder_.remarks.detail("TNTP");
    while (const auto line = text_.line()) {
      const std::string_view content = trim(line->substr(0, line->find('~')));
      if (bare(content).empty() || has_comment_mark(content)) continue;
      if (content[0] == '<') {
        read_metadata(bare(content));
      } else if (const auto zone = origin_in(content)) {
        origin_ = builder_.mention(*zone);
      } else {
        read_entries(content);
      }
    }
    if (declared_ && std::abs(total_ - *declared_) > 1e-3 * *declared_) {
      builder_.remarks.warn("it declares a total of {:.10g}, and its trips amount to {:.10g}{}",
                            *declared_, total_, total_ < *declared_ ? "; is it truncated?" : "");
    }
    return std::move(ends_);
  }

 private:
  void read_metadata(std::string_view line) {
    const std::size_t end = std::min(line.find('>'), line.size() - 1);
    const std::string key = column_key(line.substr(0, end));
    if (key == "totalodflow") declared_ = parse_real(trim(line.substr(end + 1)));
    if (key == "numberoflinks")
      text_.reject(
          "this is a TNTP network; the trips are in the file whose name ends in _trips.tntp");
  }

  void read_entries(std::string_view line) {
    for (std::size_t end = 0; !bare(line).empty();
         line.remove_prefix(std::min(end + 1, line.size()))) {
      end = std::min(line.find(';'), line.size());
      const std::string_view entry = trim(line.substr(0, end));
      const std::size_t colon = entry.find(':');
      if (!origin_ || colon == std::string_view::npos) {
        text_.reject(
            "expected {}, found {}",
            origin_ ? "a destination and an amount, as in 7 : 120.5;" : "Origin and a zone",
            excerpt(entry));
      }
      if (end == line.size() && text_.unterminated() && !ends_.empty())
        text_.reject("the last trip has no semicolon; the file may be truncated");
      const std::string_view amount = trim(entry.substr(colon + 1));
      const Node destination = builder_.mention(trim(entry.substr(0, colon)));
      const std::optional<double> value = parse_local_number(amount);
      // Most files list every pair of zones.
      if (value == 0.0) continue;
      builder_.add_amount(amount);
      ends_.push_back({*origin_, destination});
      total_ += value.value_or(0);
    }
  }

  std::optional<Node> origin_;
  std::optional<double> declared_;
  double total_ = 0;
  Buffer<Edge> ends_;
};

/// By the start of a file.
bool looks_like_tntp_trips(std::string_view sample) {
  for (int lines = 0; !sample.empty() && lines < 200; ++lines) {
    const std::string_view line = trim(take_line(sample));
    if (bare(line).empty() || has_comment_mark(line) || line[0] == '~') continue;
    return origin_in(line) || lower(line).starts_with("<number of") ||
           lower(line).starts_with("<total od");
  }
  return false;
}

// Which columns of a table of trips have the origins and the destinations.

enum class TripEnd : std::uint8_t { neither, origin, destination };

/// By the first of its words that tells: "orig_zone", "DTAZ", "from/to".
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

/// Of the columns that are named so, the one with the most nodes.
std::optional<std::size_t> column_of(TripEnd end, const NamedColumns& table,
                                     const NodeFinder& finder) {
  std::optional<std::size_t> best;
  for (const std::size_t i : table.used()) {
    if (end_named(table.names[i]) != end || names_a_time(table.names[i])) continue;
    if (!best || known_in(table, i, finder) > known_in(table, *best, finder)) best = i;
  }
  return best;
}

/// Refuses where more than two columns could have them, and no names tell.
EndColumns find_trip_ends(const NamedColumns& table, const TableBuilder& builder) {
  const auto origin = column_of(TripEnd::origin, table, builder.finder);
  const auto destination = column_of(TripEnd::destination, table, builder.finder);
  if (origin && destination) return {*origin, *destination};
  if (const auto named = named_ends(table.names, true)) return *named;
  std::vector<std::size_t> columns = table.used();
  if (columns.size() > 2 && (table.has_row_names || table.numbers_rows(columns[0])))
    columns.erase(columns.begin());
  if (columns.size() < 2) return {};
  if (columns.size() <= 3 || table.names.size() == 0) return {columns[0], columns[1]};
  std::vector<std::size_t> fitting;
  std::ranges::copy_if(columns, std::back_inserter(fitting), [&](std::size_t i) {
    return !names_an_amount(table.names[i]) &&
           2 * known_in(table, i, builder.finder) > table.data.size();
  });
  if (fitting.size() <= 2)
    return fitting.size() == 2 ? EndColumns{fitting[0], fitting[1]}
                               : EndColumns{columns[0], columns[1]};
  builder.text.refuse("any of {} could have the origins and the destinations; {}",
                      table.in_words(fitting), builder.how_to_name("FROM,TO,AMOUNTS"));
}

// Trips as a matrix, with a row for each origin and a column for each destination.

/// R puts an X before the name of a column that starts with a digit.
std::string_view node_above(std::string_view label, const NodeFinder& finder) {
  return label.starts_with('X') && !finder.knows(label) && finder.knows(label.substr(1))
             ? label.substr(1)
             : label;
}

/// Whether the first row could be a trip that lacks its amount.
bool starts_a_list(const MatrixLayout& layout) {
  return layout.column_labels.size() == 2 && layout.body.size() != 2;
}

/// Whether the first row names nodes above their columns.
/// In a row of a list of trips, the first two cells are nodes, and a small amount may pass for one.
bool is_matrix(const MatrixLayout& layout, const NodeFinder& finder) {
  const std::vector<std::string>& labels = layout.column_labels;
  if (labels.empty() || layout.body.empty() || !layout.has_row_labels) return false;
  // R has no corner, so its rows are longer than its header.
  const bool lacks_corner = layout.body[0].fields.width() > layout.header.width();
  const std::string_view corner = lacks_corner ? "" : layout.header[layout.first];
  const auto known = static_cast<std::size_t>(std::ranges::count_if(
      labels, [&](const std::string& label) { return finder.knows(node_above(label, finder)); }));
  if (corner.empty())
    return lacks_corner ? known == labels.size() && !starts_a_list(layout) : known > 0;
  NameTable rows;
  for (const SampleRow& row : layout.body) rows.number(row.fields[layout.first]);
  const bool square = rows.size() == layout.body.size() &&
                      std::ranges::all_of(labels, [&](const std::string& label) {
                        return rows.find(label).has_value();
                      });
  if (finder.knows(corner)) return false;
  if (is_number(corner)) return square && rows.size() == labels.size() && labels.size() > 2;
  return 2 * known > labels.size() &&
         (square || labels.size() > 2 || end_named(corner) != TripEnd::neither ||
          !is_number(labels.back()));
}

class TripMatrix : public ReaderFor<TableBuilder> {
 public:
  TripMatrix(TableBuilder& builder, const Dialect& dialect, const MatrixLayout& layout)
      : ReaderFor(builder), dialect_(dialect), layout_(layout) {}

  /// The mentions of each trip's ends. Their amounts go to the table builder.
  Buffer<Edge> read() {
    if (layout_.has_named_corner) builder_.heading = layout_.header[layout_.first];
    text_.longest_line = 256 * mebibyte;
    const std::uint64_t line = std::exchange(text_.line_number, layout_.skipped_lines);
    for (const std::string& label : layout_.column_labels) {
      const bool total = &label == &layout_.column_labels.back() && is_total(label);
      columns_.push_back(
          total ? no_node : mention_once(node_above(label, builder_.finder), above_, "column"));
    }
    text_.line_number = line;
    for (Row row; builder_.next_row(row, dialect_, layout_.skipped_lines);) {
      if (!layout_.order.empty()) row.rearrange(layout_.order);
      const std::string_view label = row[layout_.first];
      if (beside_.size() == 0 && row.size() == layout_.first + 1 && !builder_.finder.knows(label)) {
        builder_.heading = label;  // pandas may name the rows on a line of their own
      } else if (!is_total(label)) {
        add_row(row);
      }
    }
    settle_direction();
    if (has_totals_) builder_.remarks.note("the totals of the matrix were left out");
    return std::move(ends_);
  }

 private:
  /// The corner of a pivot table names its rows.
  void settle_direction() {
    const bool turned = end_named(builder_.heading) == TripEnd::destination;
    for (Edge& trip : ends_) trip = turned ? Edge{trip.head, trip.tail} : trip;
    builder_.remarks.detail(turned ? "a matrix with trips from its columns to its rows"
                                   : "a matrix with trips from its rows to its columns");
    if (layout_.column_labels == std::vector<std::string>{"0", "1", "2"} && beside_.size() != 3) {
      builder_.remarks.warn(
          "it was read as a matrix, and could be rows of trips under pandas' own names; {}:0,1,2 "
          "reads it so",
          text_.name());
    }
  }

  /// pandas calls them All.
  bool is_total(std::string_view label) {
    const bool total = (names_a_total(label) || label == "All") && !builder_.finder.knows(label);
    has_totals_ |= total;
    return total;
  }

  Node mention_once(std::string_view label, NameTable& seen, std::string_view what) {
    const Node before = seen.size();
    if (seen.number(label) != before)
      text_.reject("node {} is repeated; a matrix has one {} for it", excerpt(label), what);
    return builder_.mention(label);
  }

  void add_row(const Row& row) {
    const std::size_t first = layout_.first_cell();
    // A sheet has no empty cells at the end of a row.
    const bool is_short = !text_.sheet() && row.width() < first + columns_.size();
    const bool cut = is_short && text_.unterminated();
    if (row.size() > first + columns_.size() || is_short) {
      text_.reject("the row has {}, and the header has {}{}",
                   counted(std::max(row.width(), first) - first, "cell"),
                   counted(columns_.size(), "label"), cut ? "; the file may be truncated" : "");
    }
    const Node origin = mention_once(row[layout_.first], beside_, "row");
    for (std::size_t j = 0; first + j < row.size(); ++j) {
      const std::string_view cell = row[first + j];
      const bool blank = cell == "0" || parse_local_number(cell) == 0.0 ||
                         (!is_number(cell) && Cells::is_cell(cell) && !Cells::is_cross(cell));
      if (blank || columns_[j] == no_node) continue;
      builder_.add_amount(cell);
      ends_.push_back({origin, columns_[j]});
    }
  }

  const Dialect& dialect_;
  const MatrixLayout& layout_;
  std::vector<Node> columns_;  ///< the mention above each, or no_node for the totals
  NameTable above_;
  NameTable beside_;
  bool has_totals_ = false;
  Buffer<Edge> ends_;
};

// Trips as rows.

/// An edge list's header is known by its names or its words. Here the graph tells too.
HeadedTable headed(const TableSample& sample, const TableBuilder& builder) {
  HeadedTable table(sample, builder.options.is_frame ? builder.options.reading : ReadOptions());
  if (table.has_header || table.data.empty() || builder.options.is_frame) return table;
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

/// With `lines`, it reads no amounts, and lists the line of each row instead.
Buffer<Edge> read_rows(TableBuilder& builder, const TableSample& sample,
                       Buffer<std::uint64_t>* lines = nullptr) {
  const HeadedTable table = headed(sample, builder);
  const WantedColumns wanted = wanted_columns(table, 2, builder);
  const auto [origin, destination] = wanted.nodes.empty()
                                         ? find_trip_ends(table, builder)
                                         : EndColumns{wanted.nodes[0], wanted.nodes[1]};
  const std::optional<std::size_t> amount =
      lines != nullptr
          ? std::nullopt
          : find_number_column(table, {origin, destination}, wanted.numbers, builder,
                               ". A matrix needs the nodes above its columns and beside its rows");
  builder.heading = table.names[origin];
  if (table.has_header && table.width() == 2 && wanted.nodes.empty() &&
      end_named(table.names[origin]) == TripEnd::neither && !named_ends(table.names, true)) {
    builder.remarks.warn("its first row, {} and {}, has no node, and was read as a header",
                         table.in_words(origin), table.in_words(destination));
  }
  builder.remarks.detail(fmt::format("{} from {} to {}", lines != nullptr ? "edges" : "trips",
                                     table.in_words(origin), table.in_words(destination)));
  if (lines == nullptr)
    builder.remarks.detail(amount ? "amounts" + builder.column_in_words : "each row as 1");
  const std::size_t width = table.width();
  Buffer<Edge> ends;
  for (Row row; builder.next_row(row, sample.dialect, table.skipped_lines);) {
    // Joined files repeat their header.
    const bool repeats = table.has_header && row[origin] == table.names[origin] &&
                         row[destination] == table.names[destination] &&
                         !builder.finder.knows(row[origin]);
    if (repeats || builder.is_total(row[origin])) continue;
    if (row[origin].empty() || row[destination].empty()) {
      builder.text.reject("expected an origin in {} and a destination in {}{}",
                          table.in_words(origin), table.in_words(destination),
                          builder.text.if_cut());
    }
    if (!amount && lines == nullptr && table.names.size() == 0 && row.size() > width &&
        is_number(row[width]))
      builder.text.reject("this row has an amount, and the first has none");
    builder.check_width(row, sample.dialect, width);
    ends.push_back({builder.mention(row[origin]), builder.mention(row[destination])});
    lines != nullptr ? lines->push_back(builder.text.line_number)
                     : builder.add_amount(amount ? row[*amount] : "1");
  }
  if (ends.empty()) refuse("{} has no rows of an origin and a destination", builder.text.name());
  return ends;
}

}  // namespace

std::vector<v2::Trip> read_trip_table(Input input, const NodeFinder& finder,
                                      const TableBuilderOptions& options, const Notes& notes) {
  TableBuilder builder(std::move(input), finder, options, "amount");
  Buffer<Edge> ends;
  Delimiter delimiter = blanks;
  if (looks_like_tntp_trips(builder.text.preview())) {
    if (!options.column.empty())
      refuse("{} is TNTP, which has no columns to choose from", builder.text.name());
    ends = TntpTrips(builder).read();
  } else {
    const TableSample sample = builder.sample(500);
    delimiter = sample.dialect.delimiter;
    const MatrixLayout layout(sample, {.header = true});
    const bool as_matrix = options.column.empty() && is_matrix(layout, finder);
    ends =
        as_matrix ? TripMatrix(builder, sample.dialect, layout).read() : read_rows(builder, sample);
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

std::vector<Edge> read_edge_table(Input input, const Graph& graph, const NodeFinder& finder,
                                  const std::string& encoding, const Notes& notes) {
  TableBuilder builder(std::move(input), finder, {.reading = {.text = {encoding}}}, "");
  const TableSample sample = builder.sample(500);
  Buffer<std::uint64_t> lines;
  const Buffer<Edge> ends =
      sample.rows.empty() ? Buffer<Edge>() : read_rows(builder, sample, &lines);
  const Buffer<Node> nodes = builder.match();
  std::vector<Edge> edges;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const Edge edge{nodes[ends[i].tail], nodes[ends[i].head]};
    if (std::max(edge.tail, edge.head) >= graph.nodes()) continue;  // it went with its node
    builder.text.line_number = lines[i];
    if (!graph.has_arc(edge.tail, edge.head))
      builder.text.reject("{}", lacks_edge(graph, finder.labels(), edge));
    edges.push_back(edge);
  }
  builder.announce(counted(edges.size(), "edge"), notes);
  return edges;
}

}  // namespace betwixt
