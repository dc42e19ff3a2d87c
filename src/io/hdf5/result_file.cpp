#include "io/hdf5/result_file.hpp"

#include <filesystem>

#include "io/hdf5/backbone_file.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/output_file.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// How much of the work of all shards a checkpoint has.
double fraction_in(const Hdf5Reader& file) {
  const Attributes progress = file.attributes("/progress");
  return progress.real(progress.has("amount_done") ? "amount_done" : "done") /
         std::max(progress.real("units"), 1.0);
}

void write_column(Hdf5Writer& file, const std::string& group, const Column& column, Series values) {
  if (!column.whole) return file.column(group + column.name, values);
  Buffer<std::int64_t> numbers;
  for (const double value : values) numbers.push_back(static_cast<std::int64_t>(value));
  file.column<std::int64_t>(group + column.name, numbers);
}

}  // namespace

Record Record::read(const Hdf5Reader& file) {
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

void Record::write(Hdf5Writer& file) const {
  Attributes root;
  root.set("command", command);
  root.set("command_line", command_line);
  file.attributes("/", root);
  file.attributes("/graph", graph);
  file.attributes("/parameters", parameters);
  write_warnings(file, warnings);
}

std::vector<std::string> Record::differences_from(const Record& stored) const {
  if (stored.command != command) {
    return {fmt::format("the command is {} there and {} here", stored.command, command)};
  }
  if (stored.graph.text("fingerprint") == graph.text("fingerprint")) {
    return differences(stored.parameters, parameters);
  }
  std::vector<std::string> found = {
      fmt::format("it is of another graph ({}, with another fingerprint)",
                  printable(stored.graph.text("source")))};
  for (const char* const name : {"nodes", "edges", "directed", "weighted"}) {
    if (stored.graph.count(name) == graph.count(name)) continue;
    found.push_back(fmt::format("{} is {} there and {} here", name, stored.graph.count(name),
                                graph.count(name)));
  }
  return found;
}

void write_rows(Hdf5Writer& file, const Labels& labels, const Graph* graph, Node first) {
  file.labels(labels);
  if (graph != nullptr) write_ends(file, *graph, first);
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
  if (!scores.radii.empty() && !scores.node_shells.empty())
    file.whole_column<double>("/shells/radii", scores.radii);
  if (!scores.findings.empty()) file.attributes("/findings", scores.findings);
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

void write_result_file(const std::string& path, bool replace, const Record& record,
                       const Scores& scores, const Labels& labels, const Graph& graph,
                       bool holds_graph) {
  PendingFile pending(path);
  Hdf5Writer file(pending.temporary(), path, result_format);
  record.write(file);
  file.attributes("/run", record.run);
  write_scores(file, scores, labels, graph);
  if (holds_graph) write_adjacency(file, graph);
  file.close();
  pending.commit(replace);
}

Result::Result(const std::string& path) : file_(path) {
  if (is_backbone() && file_.has("/backbone")) {
    record_ = {"backbone", "", file_.attributes("/graph"), {}, {}, read_warnings(file_)};
    return;
  }
  file_.expect({result_format, checkpoint_format}, "a result");
  record_ = Record::read(file_);
  // It may have moved since it was written.
  if (is_result_with_graph(file_)) record_.graph.set("source", source_name(path));
  if (file_.has("/nodes/label")) {
    check_linked_rows();
    return;
  }
  refuse(
      "{} is a checkpoint with no estimate in it: {}. To finish it, run the same command again, "
      "without --force",
      printable(path),
      fraction_in(file_) == 0 ? "no work is done yet"
      : file_.attributes("/progress").has("estimate_left_out")
          ? "there was no time or no room to write one"
          : "a part of this " + record_.command + " run says nothing sound about the whole");
}

void Result::check_linked_rows() const {
  const Attributes about = file_.attributes("/nodes");
  if (!about.has("rows")) return;
  const std::string rows = std::filesystem::path(file_.path()).replace_filename(about.text("rows"));
  if (is_hdf5(rows) && record_.differences_from(Record::read(Hdf5Reader(rows))).empty()) return;
  refuse(
      "the estimate in {} needs its labels and edges beside it, as {}. The run can be resumed "
      "without them",
      printable(file_.path()), printable(rows));
}

bool Result::is_of_removals() const {
  return is_one_of(record_.command, {"attack", "communities"});
}

std::string Result::caveat() const {
  if (file_.format() != checkpoint_format) return "";
  if (is_of_removals()) {
    return fmt::format("this is a checkpoint, after {}; the run has not ended",
                       counted(findings().count("removals"), "removal"));
  }
  // Its pivots tell more than a share of the work, whose end may not be known.
  if (!verdict().empty()) return "these scores are from a checkpoint: " + verdict();
  return fmt::format(
      "these scores are an estimate, from a checkpoint with {:.1f}% of the work done",
      100 * fraction_in(file_));
}

Warnings Result::warnings() const {
  Warnings all = record_.warnings;
  if (!caveat().empty()) all.insert(all.begin(), caveat());
  if (keeps_warnings(file_)) return all;
  // Two of an earlier version's warnings can be told from what it stored.
  if (caveat().empty() && findings().flag("too_few_pivots")) all.push_back(verdict());
  if (is_backbone() && !backbone_summary(file_).flag("percolates"))
    all.push_back(spelled_as_flags(why_no_percolation()));
  return all;
}

void Result::check_is_no_source(const std::string& output) const {
  check_distinct(output, record_.graph.text("source"));
  if (!is_backbone()) return;
  check_distinct(output, file_.attributes("/backbone").text("result"));
  if (const Attributes origin = backbone_origin(file_); !origin.empty())
    check_distinct(output, origin.text("source"));
}

std::string Result::verdict() const {
  const Attributes found = findings();
  if (record_.command == "scaling" && found.has("verdict")) {
    return fmt::format("these scores are {}. Of the shells: {}",
                       found.flag("checked")
                           ? "from an estimate on the graph, and not from the shells"
                           : "extrapolated from the shells",
                       printable(found.text("verdict")));
  }
  return (record_.command == "estimate" || is_of_removals()) && found.has("verdict")
             ? printable(found.text("verdict"))
             : "";
}

std::string Result::title_of(const std::string& measure) const {
  return caveat().empty() || is_of_removals() ? measure : measure + "_estimate";
}

void Result::refuse_edges() const {
  refuse("{} has no edge scores; betweenness, estimate, shells and sample give them with --edges",
         printable(file_.path()));
}

std::vector<std::string> Result::measures(bool edges) const {
  std::vector<std::string> names = file_.children(edges ? "/edges" : "/nodes");
  std::erase_if(names, [](const std::string& name) {
    return is_one_of(name, {"label", "name", "coordinates", "source", "target"});
  });
  if (edges && names.empty()) refuse_edges();
  return names;
}

std::string Result::measure(const std::string& wanted, bool edges) const {
  const std::vector<std::string> names = measures(edges);
  if (names.empty() && is_backbone())
    refuse("{} has no scores, as an earlier version wrote it; make it again",
           printable(file_.path()));
  if (names.empty()) refuse("{} has scores for edges only; use --edges", printable(file_.path()));
  if (wanted.empty()) return names[0];
  if (std::find(names.begin(), names.end(), wanted) != names.end()) return wanted;
  refuse("{} has no measure {}{}; it has {}", printable(file_.path()), excerpt(wanted),
         suggestion(wanted, names), join(names, ", "));
}

std::string Result::within(const std::string& measure, double radius, bool edges) const {
  const std::vector<std::string> names = measures(edges);
  std::string name = name_within(measure.empty() ? "betweenness" : measure, radius);
  if (std::find(names.begin(), names.end(), name) != names.end()) return name;
  if (!record_.parameters.has("radii"))
    refuse("{} has no radii; shells gives them with --radii", printable(file_.path()));
  refuse("{} has no {} within {}; its radii are {}", printable(file_.path()),
         measure.empty() ? "betweenness" : excerpt(measure), radius,
         printable(record_.parameters.text("radii")));
}

Buffer<double> Result::scores(const std::string& measure, bool edges) const {
  return file_.read<double>(path_of(measure, edges), 0,
                            file_.size(edges ? "/edges/source" : "/nodes/label"));
}

Scores Result::columns() const {
  Scores all;
  for (const bool edges : {false, true}) {
    if (edges && !has_edge_scores()) continue;
    for (const std::string& name : measures(edges))
      (edges ? all.edges : all.nodes).push_back({name, scores(name, edges), is_whole(name)});
  }
  return all;
}

Scores Result::all_scores() const {
  Scores all = columns();
  for (const bool edges : {false, true}) {
    const std::string group = edges ? "/shells/edges" : "/shells/nodes";
    for (const std::string& name : file_.children(group)) {
      const std::string dataset = fmt::format("{}/{}", group, name);
      const std::uint64_t size = file_.size(edges ? "/edges/source" : "/nodes/label");
      std::vector<Array<double>> rows;
      for (std::uint64_t row = 0, count = file_.shape("/shells/nodes/size")[0]; row < count; ++row)
        rows.emplace_back(file_.read<double>(dataset, 0, size, row));
      (edges ? all.edge_shells : all.node_shells)
          .push_back({name, rows.size(), [rows](std::size_t row) { return rows.at(row); }});
    }
  }
  for (const std::string group : {"attack", "splits", "backbone"}) {
    for (const std::string& name : file_.children("/" + group)) {
      if (is_one_of(name, {"graph", "parameters"})) continue;
      all.curve_group = group;
      all.curves.push_back({name, file_.read<double>(fmt::format("/{}/{}", group, name)),
                            is_one_of(name, {"largest_component", "step", "communities"})});
    }
  }
  const auto read_list = [&]<class T>(const std::string& dataset, std::vector<T>& list) {
    if (file_.has(dataset)) list.resize(file_.size(dataset));
    if (!list.empty()) file_.read_into<T>(dataset, list);
  };
  read_list("/shells/radii", all.radii);
  read_list("/pivots", all.pivots);
  if (!all.pivots.empty() && std::ranges::max(all.pivots) >= file_.size("/nodes/label"))
    file_.damaged("/pivots");
  all.findings = findings();
  return all;
}

ShellScores Result::shells() const {
  if (!file_.has("/shells"))
    refuse("{} is not a finished result of shells, which scaling needs", printable(file_.path()));
  if (const std::string why = why_no_scaling(record_.parameters); !why.empty())
    refuse("{}: {}", printable(file_.path()), why);
  const auto table = [this](const std::string& name) {
    return ShellTable{name, file_.shape("/shells/nodes/size")[0], [this, name](std::size_t row) {
                        return file_.read<double>("/shells/nodes/" + name, 0,
                                                  file_.size("/nodes/label"), row);
                      }};
  };
  return {.name = printable(file_.path()),
          .sizes = table("size"),
          .betweenness = table("betweenness"),
          .depth = record_.parameters.count("L"),
          .endpoints = record_.parameters.flag("endpoints"),
          .directed = record_.graph.flag("directed"),
          .mean_reach = record_.graph.real("mean_reach")};
}

Buffer<Edge> Result::ends() const {
  const Buffer<Node> tails = file_.read<Node>("/edges/source");
  const Buffer<Node> heads = file_.read<Node>("/edges/target", 0, tails.size());
  const std::uint64_t nodes = file_.size("/nodes/label");
  Buffer<Edge> edges(tails.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (std::max(tails[i], heads[i]) >= nodes) file_.damaged("/edges");
    edges[i] = {tails[i], heads[i]};
  }
  return edges;
}

}  // namespace betwixt
