#include "jobs/table_files.hpp"

#include <filesystem>

#include "io/pairs/label_list.hpp"
#include "io/pairs/trip_table.hpp"
#include "io/pairs/weight_table.hpp"
#include "support/text.hpp"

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

/// Of a workbook or an archive with edges and nodes, the nodes.
Input open_nodes(const std::string& path) {
  Input input = open_input(path);
  if (!input.companion || !std::filesystem::is_regular_file(path)) return input;
  std::vector<char> passed(1U << 16U);
  while (input.bytes->read(passed) > 0) {
  }
  std::optional<Input> nodes = input.companion(Companion::nodes);
  return nodes ? std::move(*nodes) : open_input(path);
}

Table read_table(Type type, const std::string& path, const NodeFinder& finder,
                 const LedgerOptions& options, const Notes& notes) {
  if (type == Type::nodes) return read_label_list(open_input(path), finder);
  if (type == Type::trips) return read_trip_table(open_input(path), finder, options, notes);
  return read_weight_table(open_nodes(path), finder, options, notes);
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

template <class T>
std::vector<T> load_list(const Hdf5Reader& file, const std::string& dataset) {
  const Buffer<T> values = file.read<T>(dataset);
  return {values.begin(), values.end()};
}

}  // namespace

TableFile TableFile::named(const std::string& word) {
  std::error_code ignored;
  if (std::filesystem::exists(word, ignored)) return {word, ""};
  // The name of a column may have a colon too.
  for (std::size_t at = word.rfind(':'); at != std::string::npos && at > 0;
       at = word.rfind(':', at - 1)) {
    if (word.substr(0, at) == "-" || std::filesystem::exists(word.substr(0, at), ignored))
      return {word.substr(0, at), word.substr(at + 1)};
  }
  return {word.substr(0, word.rfind(':')), ""};
}

void read_tables(const std::vector<TypedField>& fields,
                 const std::map<std::string, TableFile>& files, const std::string& decimal,
                 const Problem& problem, const Communicator& world, const Notes& notes,
                 Parameters& parameters) {
  if (files.empty()) return;
  const Labels whole = problem.held.partitioned ? gather_labels(problem) : Labels();
  world.on_root([&] {
    const NodeFinder finder(problem.held.partitioned ? whole : problem.labels);
    const bool dropped =
        problem.facts.flag("read_largest_component") || problem.facts.flag("read_drop_isolated");
    for (const TypedField& field : fields) {
      const auto file = files.find(field.name);
      if (file == files.end()) continue;
      parameters.tables[field.name] = read_table(field.type, file->second.path, finder,
                                                 {file->second.column, decimal, dropped}, notes);
    }
  });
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
    parameters.tables[field.name] =
        field.type == Type::nodes     ? Table(load_list<Node>(file, dataset))
        : field.type == Type::weights ? Table(load_list<double>(file, dataset))
                                      : Table(load_trips(file, dataset));
  }
}

}  // namespace betwixt
