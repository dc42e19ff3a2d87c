#include "python/native/results.hpp"

#include "io/file_names.hpp"
#include "io/hdf5/backbone_file.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/hdf5/library.hpp"
#include "io/output_file.hpp"
#include "io/read_graph.hpp"
#include "jobs/table_files.hpp"
#include "support/host.hpp"
#include "support/text.hpp"

namespace betwixt::python {
namespace {

using v2::detail::argument;

void add_tables(const Definition& definition, const std::map<std::string, std::string>& files,
                const v2::detail::GraphData& graph, const Notes& notes, Call& call) {
  if (files.empty()) return;
  TableFiles tables{.decimal = ReadOptions::stored(graph.facts).decimal};
  for (const TypedField& field : definition.fields) {
    if (files.contains(field.name)) tables.add(field, files.at(field.name));
  }
  for (auto& entry : read_tables(tables, graph.network.labels, graph.facts, notes))
    std::visit([&](auto& table) { call.options[entry.first] = std::move(table); }, entry.second);
}

Attributes run_of(const v2::Result& result) {
  Attributes run;
  for (const char* const name : {"ranks", "busy_ranks", "hosts", "team"}) run.set(name, 1);
  run.set("layout", "replicated");
  for (const auto& [name, value] : result.run()) run.set(name, value);
  return run;
}

/// The labels, and the edges that are scored.
v2::Graph rows_of(const Result& file) {
  Labels labels = file.file().read_labels();
  const Attributes& facts = file.record().graph;
  EdgeList list{labels.size(), facts.flag("directed"), false, {}, {}};
  if (file.has_edge_scores()) list.edges = file.ends();
  return v2::detail::holding({{build_graph(std::move(list)), std::move(labels)}, facts});
}

void check_rows(const Result& file, const Graph& graph) {
  if (file.file().size("/nodes/label") != graph.nodes()) file.file().damaged("/nodes");
  if (!file.has_edge_scores()) return;
  const auto same = [](Edge a, Edge b) { return a.tail == b.tail && a.head == b.head; };
  if (!std::ranges::equal(file.ends(), edges_of(graph), same)) file.file().damaged("/edges");
}

Found found_in(const Result& file) {
  const std::string& path = file.file().path();
  const bool holds_graph = file.is_backbone() || is_result_with_graph(file.file());
  const v2::Graph graph = holds_graph ? restore_graph(path, no_source) : rows_of(file);
  check_rows(file, graph.data().network.graph);
  Record record = file.record();
  record.graph = graph.data().facts;
  record.warnings = file.warnings();
  Found found{result_with(graph, file.all_scores(), record), record,
              file.caveat().empty() ? Found::Kind::result : Found::Kind::checkpoint, holds_graph};
  if (!file.is_backbone()) return found;
  found.kind = Found::Kind::backbone;
  found.summary = backbone_summary(file.file());
  found.record.graph = backbone_origin(file.file());
  found.record.parameters = file.file().attributes("/backbone/parameters");
  return found;
}

}  // namespace

v2::Result result_with(const v2::Graph& graph, Scores scores, const Record& record) {
  Outcome outcome{.scores = std::move(scores), .parameters = record.parameters};
  if (record.run.has("core_seconds")) outcome.core_seconds = record.run.real("core_seconds");
  return v2::Result(std::make_shared<v2::detail::ResultData>(
      v2::detail::ResultData{graph, std::move(outcome), "", record.warnings}));
}

Found run_measure(const v2::Graph& graph, const std::string& measure,
                  const std::map<std::string, std::string>& files, const std::string& command_line,
                  Call call) {
  const Definition* const definition = find_definition(measure);
  if (definition == nullptr) refuse("there is no measure {}", excerpt(measure));
  Record record{measure, command_line, graph.data().facts};
  add_tables(*definition, files, graph.data(),
             keeping_warnings(v2::detail::notes_of(call), record.warnings), call);
  const v2::Result result = v2::detail::run_definition(graph, *definition, call);
  record.parameters = result.data().outcome.parameters;
  // As in the program, it is stored even if the measure draws nothing.
  record.parameters.set("seed", argument<std::uint64_t>(call.options, "seed").value_or(1));
  record.run = run_of(result);
  const Warnings& others = result.data().warnings;
  record.warnings.insert(record.warnings.begin(), others.begin(), others.end());
  return {result, record};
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
  return {v2::detail::run_definition(graph, limited, call), {}};
}

Found load_result(const std::string& path) {
  std::optional<Found> found;
  borrow_hdf5([&] { found = found_in(Result(path)); });
  return found.value();
}

void save_result(const Found& found, const std::string& path, bool replace, bool with_graph) {
  if (found.kind == Found::Kind::checkpoint)
    refuse("this is from a checkpoint, and would pass for a finished result if it were saved");
  const Network& network = found.network();
  if (network.graph.nodes() == 0) refuse("the result of a graph without nodes cannot be saved");
  Record record = found.record;
  const std::string source = record.graph.has("source") ? record.graph.text("source") : "";
  check_distinct(path, source);
  check_ending(path, {".h5", ".hdf5"}, "save() writes HDF5");
  check_output(path, replace);
  if (found.kind == Found::Kind::backbone) {
    return borrow_hdf5_to_write([&] {
      write_backbone_file(path, replace, network, found.summary, found.scores(), record);
    });
  }
  const bool holds_graph = found.has_graph && (with_graph || !is_plain_file(source));
  if (holds_graph) {
    record.graph = facts_to_store(network, record.graph);
    record.graph.set("source", source_name(path));
    if (network.graph.inverted) record.graph.set("read_invert_weights", true);
  }
  borrow_hdf5_to_write([&] {
    write_result_file(path, replace, record, found.scores(), network.labels, network.graph,
                      holds_graph);
  });
}

v2::Graph graph_behind(const Found& found, const std::optional<v2::Graph>& given,
                       const std::string& path) {
  const Attributes& facts = found.result.graph().data().facts;
  if (given) {
    if (given->data().facts.text("fingerprint") == facts.text("fingerprint")) return *given;
    refuse(
        "`graph` is not the graph of this result: the fingerprints differ. It is {}, and the "
        "result's is {}. as_graph() takes the options that it was made with",
        size_in_words(given->data().facts), size_in_words(facts));
  }
  if (found.has_graph && path.empty()) return found.result.graph();
  LoadedGraph loaded;
  const auto read = [&] { loaded = read_graph_behind(facts, path, Notes()); };
  is_hdf5(path.empty() ? facts.text("source") : path) ? borrow_hdf5(read) : read();
  if (loaded.network.graph.nodes() != found.network().graph.nodes())
    refuse("the result is damaged: its nodes are not those of its graph");
  return v2::detail::holding({std::move(loaded.network), loaded.facts});
}

}  // namespace betwixt::python
