#include "io/hdf5/result_file.hpp"

#include <filesystem>

#include "analysis/backbone.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/output_file.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

void write_column(Hdf5Writer& file, const std::string& group, const Column& column, Series values) {
  if (!column.whole) return file.column(group + column.name, values);
  Buffer<std::int64_t> numbers;
  for (const double value : values) numbers.push_back(static_cast<std::int64_t>(value));
  file.column<std::int64_t>(group + column.name, numbers);
}

void write_ends(Hdf5Writer& file, const Graph& graph, Node first) {
  for (const bool sources : {true, false}) {
    Buffer<std::int64_t> ends;
    for (Node v = 0; v < graph.nodes(); ++v) {
      for (const Node head : graph.neighbours(v)) {
        if (graph.directed || first + v < head) ends.push_back(sources ? first + v : head);
      }
    }
    file.column<std::int64_t>(sources ? "/edges/source" : "/edges/target", ends);
  }
}

/// A graph file with the curves, and with the scores that its nodes and edges have in the whole
/// graph.
void write_backbone_file(const std::string& path, bool replace, const Result& backbone) {
  const Network part = backbone.rows.network();
  write_graph_file(path, replace, part, describe(part, path), [&](Hdf5Writer& file) {
    file.attributes("/backbone/graph", backbone.origin);
    file.attributes("/backbone/parameters", backbone.record.parameters);
    if (backbone.has_edge_scores()) write_ends(file, part.graph, 0);
    write_values(file, backbone.scores);
    write_warnings(file, backbone.record.warnings);
  });
}

void read_backbone(const Hdf5Reader& file, Result& backbone) {
  backbone.record = {.command = "backbone",
                     .graph = file.attributes("/graph"),
                     .parameters = file.attributes("/backbone/parameters"),
                     .warnings = read_warnings(file)};
  backbone.origin = file.attributes("/backbone/graph");
  Attributes& summary = backbone.scores.findings = file.attributes("/backbone");
  // Earlier versions stored neither this nor the warning.
  const std::uint64_t peak = summary.count("percolation_nodes");
  summary.set("percolates", is_clear_peak(file.read<double>("/backbone/mean_cluster", peak, 1)[0]));
  if (!backbone.knows_warnings && !summary.flag("percolates"))
    backbone.record.warnings.push_back(spelled_as_flags(why_no_percolation()));
}

/// How much of the work of all shards a checkpoint has.
double fraction_in(const Hdf5Reader& file) {
  const Attributes progress = file.attributes("/progress");
  return progress.real(progress.has("amount_done") ? "amount_done" : "done") /
         std::max(progress.real("units"), 1.0);
}

void check_has_rows(const Hdf5Reader& file, const Record& record) {
  if (!file.has("/nodes/label")) {
    refuse(
        "{} is a checkpoint with no estimate in it: {}. To finish it, run the same command again, "
        "without --force",
        printable(file.path()),
        fraction_in(file) == 0 ? "no work is done yet"
        : file.attributes("/progress").has("estimate_left_out")
            ? "there was no time or no room to write one, or a rank was silent"
            : "a part of this " + record.command + " run says nothing sound about the whole");
  }
  const Attributes about = file.attributes("/nodes");
  if (!about.has("rows")) return;
  const std::string rows = std::filesystem::path(file.path()).replace_filename(about.text("rows"));
  if (is_hdf5(rows) && record.differences_from(read_record(Hdf5Reader(rows))).empty()) return;
  refuse(
      "the estimate in {} needs its labels and edges beside it, as {}. The run can be resumed "
      "without them",
      printable(file.path()), printable(rows));
}

std::string caveat_of(const Hdf5Reader& checkpoint, const Result& result) {
  if (result.record.is_of_removals()) {
    return fmt::format("this is a checkpoint, after {}; the run has not ended",
                       counted(result.findings().count("removals"), "removal"));
  }
  // Its pivots tell more than a share of the work, whose end may not be known.
  if (!result.verdict().empty()) return "these scores are from a checkpoint: " + result.verdict();
  return fmt::format(
      "these scores are an estimate, from a checkpoint with {:.1f}% of the work done",
      100 * fraction_in(checkpoint));
}

void read_run(const Hdf5Reader& file, Result& result) {
  file.expect({result_format, checkpoint_format}, "a result");
  Record& record = result.record = read_record(file);
  result.has_graph = is_result_with_graph(file);
  // It may have moved since it was written.
  if (result.has_graph) record.graph.set("source", source_name(file.path()));
  check_has_rows(file, record);
  result.scores.findings = file.attributes("/findings");
  if (file.format() == checkpoint_format) {
    result.caveat = caveat_of(file, result);
    record.warnings.insert(record.warnings.begin(), result.caveat);
  } else if (!result.knows_warnings && result.findings().flag("too_few_pivots")) {
    record.warnings.push_back(result.verdict());
  }
}

Buffer<Edge> read_ends(const Hdf5Reader& file, std::uint64_t first, std::uint64_t count) {
  const Buffer<Node> tails = file.read<Node>("/edges/source", first, count);
  const Buffer<Node> heads = file.read<Node>("/edges/target", first, tails.size());
  const std::uint64_t nodes = file.size("/nodes/label");
  Buffer<Edge> edges(tails.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (std::max(tails[i], heads[i]) >= nodes) file.damaged("/edges");
    edges[i] = {tails[i], heads[i]};
  }
  return edges;
}

Network read_network(const Hdf5Reader& file, bool has_graph) {
  const auto ends = [&] {
    return file.has("/edges") ? read_ends(file, 0, Hdf5Reader::all) : Buffer<Edge>();
  };
  Network network = has_graph ? GraphFile(file).read_whole() : Network{{}, file.read_labels()};
  if (!has_graph) {
    network.graph = build_graph(
        {network.labels.size(), file.attributes("/graph").flag("directed"), false, ends(), {}});
  }
  if (file.size("/nodes/label") != network.graph.nodes()) file.damaged("/nodes");
  const auto same = [](Edge a, Edge b) { return a.tail == b.tail && a.head == b.head; };
  if (file.has("/edges") && !std::ranges::equal(ends(), edges_of(network.graph), same))
    file.damaged("/edges");
  return network;
}

Rows stored_rows(const Hdf5Reader& file, bool has_graph) {
  return {file.size("/nodes/label"), file.has("/nodes/name"),
          std::bind_front(&Hdf5Reader::read_labels, file), std::bind_front(read_ends, file),
          std::bind_front(read_network, file, has_graph)};
}

Loader loader(const Hdf5Reader& file, const std::string& dataset, std::size_t row = 0) {
  return [=](std::uint64_t first, std::uint64_t count) {
    return file.read<double>(dataset, first, count, row);
  };
}

void open_scores(const Hdf5Reader& file, bool edges, std::vector<Column>& columns,
                 std::vector<ShellTable>& tables) {
  const std::string group = edges ? "/edges" : "/nodes";
  if (!file.has(group)) return;
  const std::uint64_t size = file.size(group + (edges ? "/source" : "/label"));
  for (const std::string& name : file.children(group)) {
    if (is_one_of(name, {"label", "name", "coordinates", "source", "target"})) continue;
    columns.push_back({name,
                       {},
                       is_one_of(name, {removal_step, community}),
                       size,
                       loader(file, fmt::format("{}/{}", group, name))});
  }
  for (const std::string& name : file.children("/shells" + group)) {
    const auto loader_of = std::bind_front(loader, file, fmt::format("/shells{}/{}", group, name));
    tables.push_back({name, file.shape("/shells/nodes/size")[0],
                      [=](std::size_t row) { return loader_of(row)(0, size); }, loader_of});
  }
}

void open_curves(const Hdf5Reader& file, Scores& scores) {
  for (const std::string group : {"attack", "splits", "backbone"}) {
    for (const std::string& name : file.children("/" + group)) {
      if (is_one_of(name, {"graph", "parameters"})) continue;
      const std::string dataset = fmt::format("/{}/{}", group, name);
      scores.curve_group = group;
      scores.curves.push_back({name,
                               {},
                               is_one_of(name, {"largest_component", "step", "communities"}),
                               file.size(dataset),
                               loader(file, dataset)});
    }
  }
  scores.radii = file.read_list<double>("/shells/radii");
}

}  // namespace

Record read_record(const Hdf5Reader& file) {
  const Attributes root = file.attributes("/");
  Record record{root.text("command"),      root.text("command_line"),
                file.attributes("/graph"), file.attributes("/parameters"),
                file.attributes("/run"),   read_warnings(file)};
  // Earlier versions knew only this one, and did not store it.
  if (is_one_of(record.command, {"closeness", "kcentrality"}) &&
      !record.parameters.has("direction"))
    record.parameters.set("direction", "out");
  return record;
}

void write_record(Hdf5Writer& file, const Record& record) {
  Attributes root;
  root.set("command", record.command);
  root.set("command_line", record.command_line);
  file.attributes("/", root);
  file.attributes("/graph", record.graph);
  file.attributes("/parameters", record.parameters);
  write_warnings(file, record.warnings);
}

void write_rows(Hdf5Writer& file, const Labels& labels, const Graph* graph, Node first) {
  file.labels(labels);
  if (graph != nullptr) write_ends(file, *graph, first);
}

void link_rows(Hdf5Writer& file, const Labels& labels, bool edges, const std::string& path) {
  const std::string name = std::filesystem::path(path).filename();
  Attributes about;
  about.set("rows", name);
  file.attributes("/nodes", about);
  file.link("/nodes/label", name);
  if (file.slices().max(labels.names.size()) > 0) file.link("/nodes/name", name);
  if (file.slices().max(labels.coordinates.size()) > 0) file.link("/nodes/coordinates", name);
  if (!edges) return;
  file.link("/edges/source", name);
  file.link("/edges/target", name);
}

void write_values(Hdf5Writer& file, const Scores& scores) {
  const auto write = [&](const std::string& group, const std::vector<Column>& columns,
                         const std::vector<ShellTable>& tables) {
    for (const Column& column : columns) write_column(file, group, column, column.values);
    for (const ShellTable& table : tables) {
      file.table("/shells" + group + table.name, table.rows,
                 file.slices().sum(columns.at(0).values.size()), table.row);
    }
  };
  write("/nodes/", scores.nodes, scores.node_shells);
  write("/edges/", scores.edges, scores.edge_shells);
  for (const Column& curve : scores.curves) {
    write_column(file, "/" + scores.curve_group + "/", curve,
                 file.slices().writes ? Series(curve.values) : Series());
  }
  if (!scores.radii.empty()) file.whole_column<double>("/shells/radii", scores.radii);
  if (!scores.findings.empty())
    file.attributes(scores.curve_group == "backbone" ? "/backbone" : "/findings", scores.findings);
  if (!scores.pivots.empty()) {
    file.whole_column<std::int64_t>(
        "/pivots", std::vector<std::int64_t>(scores.pivots.begin(), scores.pivots.end()));
  }
}

void write_scores(Hdf5Writer& file, const Scores& scores, const Labels& labels, const Graph& graph,
                  Node first) {
  write_rows(file, labels, scores.edges.empty() ? nullptr : &graph, first);
  write_values(file, scores);
}

void write_result_file(const std::string& path, bool replace, const Result& result,
                       bool with_graph) {
  if (result.is_backbone()) return write_backbone_file(path, replace, result);
  const Network network =
      with_graph || result.has_edge_scores() ? result.rows.network() : Network{{}, result.labels()};
  Record record = result.record;
  if (with_graph) {
    record.graph = facts_to_store(network, record.graph);
    record.graph.set("source", source_name(path));
  }
  PendingFile pending(path);
  Hdf5Writer file(pending.temporary(), path, result_format);
  write_record(file, record);
  file.attributes("/run", record.run);
  write_scores(file, result.scores, network.labels, network.graph);
  if (with_graph) write_adjacency(file, network.graph);
  file.close();
  pending.commit(replace);
}

void check_is_no_source(const Result& result, const std::string& output) {
  check_distinct(output, result.record.graph.text("source"));
  if (result.is_backbone()) check_distinct(output, result.findings().text("result"));
  if (!result.origin.empty()) check_distinct(output, result.origin.text("source"));
}

Result open_result(const std::string& path) {
  const Hdf5Reader file(path);
  Result result{.path = path,
                .version = file.attributes("/").text("betwixt_version"),
                .knows_warnings = file.has("/warnings")};
  if (file.format() == graph_format && file.has("/backbone")) {
    read_backbone(file, result);
  } else {
    read_run(file, result);
  }
  result.rows = stored_rows(file, result.has_graph);
  open_scores(file, false, result.scores.nodes, result.scores.node_shells);
  open_scores(file, true, result.scores.edges, result.scores.edge_shells);
  open_curves(file, result.scores);
  return result;
}

void load_scores(Result& result) {
  Scores& scores = result.scores;
  for (auto* const columns : {&scores.nodes, &scores.edges, &scores.curves}) {
    for (Column& column : *columns) column = {column.name, column.read(), column.whole};
  }
  for (auto* const tables : {&scores.node_shells, &scores.edge_shells}) {
    for (ShellTable& table : *tables) {
      std::vector<Array<double>> rows;
      for (std::size_t row = 0; row < table.rows; ++row) rows.push_back(table.row(row));
      table = {table.name, table.rows, [rows](std::size_t row) { return rows.at(row); }};
    }
  }
  scores.pivots = Hdf5Reader(result.path).read_list<Node>("/pivots");
  if (!scores.pivots.empty() && std::ranges::max(scores.pivots) >= result.rows.nodes)
    result.damaged("/pivots");
}

}  // namespace betwixt
