#include "python/native/results.hpp"

#include "io/hdf5/library.hpp"
#include "io/hdf5/result_file.hpp"
#include "io/read_graph.hpp"
#include "jobs/table_files.hpp"
#include "support/text.hpp"

namespace betwixt::python {
namespace {

using v2::detail::argument;

void add_tables(const Definition& definition, const GivenTables& files,
                const v2::detail::GraphData& graph, const Notes& notes, Call& call) {
  if (files.empty()) return;
  TableFiles tables{.reading = v2::detail::reading_from(call.options)};
  tables.reading.decimal = ReadOptions::stored(graph.facts).decimal;
  for (const TypedField& field : definition.fields) {
    if (!files.contains(field.name)) continue;
    const auto& table = files.at(field.name);
    if (const auto* const path = std::get_if<std::string>(&table)) {
      tables.add(field, *path);
    } else {
      const auto& [csv, has_header] = std::get<1>(table);
      tables.files.emplace_back(
          field, TableFile{fmt::format("the DataFrame of {}", field.name), "", csv, has_header});
    }
  }
  for (auto& entry : read_tables(tables, graph.network.labels, graph.facts, notes))
    std::visit([&](auto& table) { call.options[entry.first] = std::move(table); }, entry.second);
}

}  // namespace

Found run_measure(const v2::Graph& graph, const std::string& measure, const GivenTables& files,
                  const std::string& command_line, Call call) {
  const Definition* const definition = find_definition(measure);
  if (definition == nullptr) refuse("there is no measure {}", excerpt(measure));
  Warnings of_tables;
  add_tables(*definition, files, graph.data(),
             keeping_warnings(v2::detail::notes_of(call), of_tables), call);
  Result result = v2::detail::run_definition(graph, *definition, call);
  Record& record = result.record;
  record.command_line = command_line;
  // As in the program, it is stored even if the measure draws nothing.
  record.parameters.set("seed", argument<std::uint64_t>(call.options, "seed").value_or(1));
  for (const char* const name : {"ranks", "busy_ranks", "hosts", "team"}) record.run.set(name, 1);
  record.run.set("layout", "replicated");
  record.warnings.insert(record.warnings.end(), of_tables.begin(), of_tables.end());
  return v2::detail::holding(graph, std::move(result));
}

Found closeness_among(const v2::Graph& graph, const std::vector<Node>& others, const Call& call) {
  if (others.empty() || std::ranges::max(others) >= graph.node_count())
    refuse("these are no nodes of the graph");
  // Its sums for a node are over the sources that come to it.
  const Definition& whole = *find_definition(v2::ClosenessOptions::measure);
  Definition limited = whole;
  limited.work = [&](const Parameters& parameters, const HeldGraph& held, const Context& context) {
    Work work = whole.work(parameters, held, context);
    work.sources = [&] { return NodeSet(others); };
    work.query.value().all_sources = false;
    return work;
  };
  return v2::detail::holding(graph, v2::detail::run_definition(graph, limited, call));
}

Found load_result(const std::string& path) {
  std::optional<Found> found;
  borrow_hdf5([&] {
    Result result = open_result(path);
    load_scores(result);
    const v2::Graph graph =
        restored(result.rows.network(), result.record.graph,
                 result.has_graph ? no_source : result.record.graph.text("source"),
                 result.is_backbone() ? result.record.warnings : Warnings());
    result.record.graph = graph.data().facts;
    // The file may go, and that of a pickle does.
    result.path.clear();
    found = v2::detail::holding(graph, std::move(result));
  });
  return found.value();
}

void save_result(const Found& found, const std::string& path, bool replace, bool with_graph) {
  const Result& result = found.data().result;
  if (!result.caveat.empty())
    refuse("this is from a checkpoint, and would pass for a finished result if it were saved");
  if (result.rows.nodes == 0) refuse("the result of a graph without nodes cannot be saved");
  const std::string source =
      (result.origin.empty() ? result.record.graph : result.origin).text("source");
  check_saving(path, replace, source);
  const bool holds_graph = result.has_graph && (with_graph || !is_plain_file(source));
  borrow_hdf5_to_write([&] { write_result_file(path, replace, result, holds_graph); });
}

v2::Graph graph_behind(const Found& found, const std::optional<v2::Graph>& given,
                       const std::string& path) {
  const Attributes& facts = found.graph().data().facts;
  if (given) {
    if (given->data().facts.text("fingerprint") == facts.text("fingerprint")) return *given;
    refuse(
        "`graph` is not the graph of this result: the fingerprints differ. It is {}, and the "
        "result's is {}. as_graph() takes the options that it was made with",
        size_in_words(given->data().facts), size_in_words(facts));
  }
  if (found.data().result.has_graph && path.empty()) return found.graph();
  LoadedGraph loaded;
  const auto read = [&] { loaded = read_graph_behind(facts, path, Notes()); };
  is_hdf5(path.empty() ? facts.text("source") : path) ? borrow_hdf5(read) : read();
  if (loaded.network.graph.nodes() != found.graph().node_count())
    refuse("the result is damaged: its nodes are not those of its graph");
  return v2::detail::holding({std::move(loaded.network), loaded.facts});
}

}  // namespace betwixt::python
