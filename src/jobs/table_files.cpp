#include "jobs/table_files.hpp"

#include "io/pairs/node_finder.hpp"
#include "io/pairs/node_tables.hpp"
#include "io/pairs/trip_table.hpp"
#include "io/text/unpack.hpp"

namespace betwixt {
namespace {

using Type = TypedField::Type;

template <class T>
Buffer<T> gathered(const Communicator& team, std::span<const T> own) {
  Buffer<T> all;
  team.stream_to_root(std::as_bytes(own), sizeof(T), [&](Communicator::Bytes bytes) {
    const std::size_t start = all.size();
    all.resize(start + bytes.size() / sizeof(T));
    std::ranges::copy(bytes, std::as_writable_bytes(std::span(all).subspan(start)).begin());
  });
  return all;
}

TextList gathered(const Communicator& team, const TextList& own) {
  Buffer<std::uint64_t> own_sizes;
  for (std::size_t i = 0; i < own.size(); ++i) own_sizes.push_back(own[i].size());
  const Buffer<char> bytes = gathered(team, own.bytes());
  TextList all;
  for (const char* next = bytes.data();
       const std::uint64_t size : gathered<std::uint64_t>(team, own_sizes))
    all.push_back({std::exchange(next, next + size), size});
  return all;
}

/// Collective. The labels and names of a partitioned graph, whole on the root.
Labels gather_labels(const Problem& problem) {
  if (!problem.held.peers.root()) return {};
  const Communicator& team = problem.held.team;
  return {gathered<std::int64_t>(team, problem.labels.numbers),
          gathered(team, problem.labels.texts),
          gathered(team, problem.labels.names),
          {}};
}

Table read_table(Type type, const TableFile& file, const NodeFinder& finder,
                 TableBuilderOptions options, const Notes& notes) {
  if (type == Type::nodes) {
    Input input = open_input(file.path);
    const std::string name = input.name;
    auto nodes = read_label_list(std::move(input), options.reading.text.encoding, finder, notes);
    if (nodes.empty()) refuse("{} lists no nodes of the graph", name);
    return nodes;
  }
  OpenTable table = file.frame            ? OpenTable{{file.path, "", held_bytes(*file.frame)}}
                    : type == Type::trips ? open_trips(file, notes)
                                          : open_weights(file, notes);
  options.column = table.columns;
  options.is_frame = file.frame.has_value();
  if (file.frame) options.reading = {.header = file.has_header, .text = frame_text};
  if (type == Type::trips) return read_trip_table(std::move(table.input), finder, options, notes);
  return read_weight_table(std::move(table.input), finder, options, notes);
}

std::string dataset_of(const Field& field) {
  return std::string("/") + field.name;
}

template <class T>
std::span<const T> table_or_none(const Parameters& parameters, const Field& field) {
  const auto table = parameters.tables.find(field.name);
  if (table == parameters.tables.end()) return {};
  return std::get<std::vector<T>>(table->second);
}

void store_trips(Hdf5Writer& file, const std::string& group, std::span<const Trip> trips) {
  const auto store = [&]<class T>(const char* name, T Trip::*member) {
    Buffer<T> values;
    for (const Trip& trip : trips) values.push_back(trip.*member);
    file.whole_column<T>(group + name, values);
  };
  store("/origin", &Trip::origin);
  store("/destination", &Trip::destination);
  store("/amount", &Trip::amount);
}

std::vector<Trip> load_trips(const Hdf5Reader& file, const std::string& group) {
  const Buffer<double> amounts = file.read<double>(group + "/amount");
  const Buffer<Node> origins = file.read<Node>(group + "/origin", 0, amounts.size());
  const Buffer<Node> destinations = file.read<Node>(group + "/destination", 0, amounts.size());
  std::vector<Trip> trips;
  for (std::size_t i = 0; i < amounts.size(); ++i)
    trips.push_back({origins[i], destinations[i], amounts[i]});
  return trips;
}

}  // namespace

Tables read_tables(const TableFiles& given, const Labels& labels, const Attributes& facts,
                   const Notes& notes) {
  const NodeFinder finder(labels, left_out_in(facts));
  const TableBuilderOptions options{.reading = given.reading,
                                    .nodes_were_dropped = facts.flag("read_largest_component") ||
                                                          facts.flag("read_drop_isolated")};
  Tables tables;
  for (const auto& [field, file] : given.files)
    tables[field.name] = read_table(field.type, file, finder, options, notes);
  return tables;
}

Tables read_tables(const TableFiles& given, const Problem& problem, const Communicator& world,
                   const Notes& notes) {
  Tables tables;
  if (given.files.empty()) return tables;
  const Labels whole = problem.held.partitioned ? gather_labels(problem) : Labels();
  world.on_root([&] {
    tables =
        read_tables(given, problem.held.partitioned ? whole : problem.labels, problem.facts, notes);
  });
  return tables;
}

void store_tables(Hdf5Writer& file, const std::vector<TypedField>& fields,
                  const Parameters& parameters) {
  for (const TypedField& field : fields) {
    const Value* const about = parameters.values.find(field.name);
    if (!field.is_table() || about == nullptr || show(*about) == "all") continue;
    if (field.type == Type::nodes) {
      file.whole_column(dataset_of(field), table_or_none<Node>(parameters, field));
    } else if (field.type == Type::weights) {
      file.whole_column(dataset_of(field), table_or_none<double>(parameters, field));
    } else {
      store_trips(file, dataset_of(field), table_or_none<Trip>(parameters, field));
    }
  }
}

void load_tables(const Hdf5Reader& file, const std::vector<TypedField>& fields,
                 Parameters& parameters) {
  for (const TypedField& field : fields) {
    const std::string dataset = dataset_of(field);
    if (!field.is_table() || !file.has(dataset)) continue;
    parameters.tables[field.name] = field.type == Type::nodes ? Table(file.read_list<Node>(dataset))
                                    : field.type == Type::weights
                                        ? Table(file.read_list<double>(dataset))
                                        : Table(load_trips(file, dataset));
  }
}

}  // namespace betwixt
