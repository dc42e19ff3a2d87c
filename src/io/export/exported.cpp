#include "io/export/exported.hpp"

#include <filesystem>
#include <map>

#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Views of the columns of a result, and of each row of its shells.
std::vector<Column> stored_columns(const Result& result, bool edges, bool with_shells) {
  std::vector<Column> columns;
  const Scores& scores = result.scores;
  for (const Column& column : edges ? scores.edges : scores.nodes)
    columns.push_back({result.title_of(column.name), {}, column.whole, column.size(), column.load});
  if (!with_shells) return columns;
  for (const ShellTable& table : edges ? scores.edge_shells : scores.node_shells) {
    for (std::size_t row = 0; row < table.rows; ++row) {
      columns.push_back({fmt::format("{}_{}", table.name, row + 1),
                         {},
                         false,
                         columns.at(0).size(),
                         table.loader_of(row)});
    }
  }
  return columns;
}

/// The number with the fewest digits whose inverse this is: 49, and not 49.00000000000001.
double weight_behind(double length) {
  const double rounded = parse_real(fmt::format("{:.15g}", 1 / length)).value_or(0);
  return 1 / rounded == length ? rounded : 1 / length;
}

/// The arc of `whole` with the labels of an edge of another graph.
std::optional<Arc> same_arc(const Network& whole, const Labels& labels, Edge edge) {
  const auto tail = whole.labels.find(labels[edge.tail]);
  const auto head = whole.labels.find(labels[edge.head]);
  if (!tail || !head || !whole.graph.has_arc(*tail, *head)) return {};
  return whole.graph.arc(*tail, *head);
}

[[noreturn]] void refuse_other_graph(const Result& one, const Result& other,
                                     const Attributes& facts) {
  refuse(
      "{} and {} are of different graphs ({}; and {}), so they cannot share a table. Export each "
      "by itself",
      one.name(), other.name(), graph_in_words(one.record.graph), graph_in_words(facts));
}

}  // namespace

Exported::Exported(const std::vector<std::string>& paths, std::string graph, bool degree,
                   Notes notes)
    : graph_path_(std::move(graph)), degree_(degree), notes_(std::move(notes)) {
  for (const std::string& path : paths) {
    Result result = open_result(path);
    (result.is_backbone() ? backbones_ : results_).push_back(std::move(result));
  }
  if (results_.empty()) results_.swap(backbones_);
  const std::string fingerprint = first().record.graph.text("fingerprint");
  for (const Result& result : results_) {
    if (result.record.graph.text("fingerprint") != fingerprint)
      refuse_other_graph(first(), result, result.record.graph);
  }
  for (const Result& backbone : backbones_) {
    if (!backbone.origin.empty() && backbone.origin.text("fingerprint") != fingerprint)
      refuse_other_graph(first(), backbone, backbone.origin);
  }
  // The fingerprint leaves out the names, which only some of the graph's files may have had.
  const auto named =
      std::ranges::find_if(results_, [](const Result& result) { return result.rows.has_names; });
  labels_ = (named != results_.end() ? *named : first()).labels();
}

bool Exported::has_rows(bool edges) const {
  return std::ranges::any_of(results_, [&](const Result& result) {
    return edges ? result.has_edge_scores() || result.is_backbone() : !result.only_edges();
  });
}

std::vector<Column> Exported::columns(bool edges, bool with_shells) {
  std::vector<std::pair<const Result*, std::vector<Column>>> groups;
  for (const Result& result : results_)
    groups.emplace_back(&result, stored_columns(result, edges, with_shells));
  for (const Result& backbone : backbones_)
    groups.emplace_back(&backbone, std::vector<Column>())
        .second.push_back(membership(backbone, edges));
  std::map<std::string, unsigned> uses;
  for (const auto& [result, group] : groups) {
    for (const Column& column : group) ++uses[column.name];
  }
  std::map<std::string, unsigned> stems;
  std::vector<Column> all;
  for (auto& [result, group] : groups) {
    const std::string& path = result->path;
    if (group.empty() && has_rows(edges) && results_.size() > 1)
      notes_.note("{} has no scores of {}", printable(path), edges ? "edges" : "nodes");
    std::string stem = std::filesystem::path(path).stem();
    if (const unsigned nth = ++stems[stem]; nth > 1) stem += fmt::format("_{}", nth);
    for (Column& column : group) {
      if (uses[column.name] > 1) column.name.insert(0, stem + "_");
      all.push_back(std::move(column));
    }
  }
  if (degree_) add_degrees(all, edges);
  return all;
}

Column Exported::membership(const Result& backbone, bool edges) {
  const Labels members = backbone.labels();
  Buffer<double> inside(labels_.size());
  for (Node v = 0; v < members.size(); ++v) {
    const auto found = labels_.find(members[v]);
    if (!found) refuse_other_graph(first(), backbone, backbone.record.graph);
    inside[*found] = 1;
  }
  if (!edges) return {"backbone", std::move(inside), true};
  Buffer<double> joined;
  for (const auto [tail, head] : ends()) joined.push_back(inside[tail] * inside[head]);
  return {"backbone", std::move(joined), true};
}

void Exported::add_degrees(std::vector<Column>& columns, bool edges) {
  Buffer<double> out(labels_.size());
  Buffer<double> in(labels_.size());
  Buffer<double> both(labels_.size());
  for (const auto [tail, head] : ends()) {
    for (double* const count : {&out[tail], &in[head], &both[tail], &both[head]}) ++*count;
  }
  if (edges) {
    for (const auto& [title, end] :
         {std::pair("source_degree", &Edge::tail), {"target_degree", &Edge::head}}) {
      Buffer<double> degrees;
      for (const Edge& edge : ends()) degrees.push_back(both[edge.*end]);
      columns.push_back({title, std::move(degrees), true});
    }
    return;
  }
  columns.push_back({"degree", std::move(both), true});
  if (!first().record.graph.flag("directed")) return;
  columns.push_back({"in_degree", std::move(in), true});
  columns.push_back({"out_degree", std::move(out), true});
}

const Buffer<Edge>& Exported::ends() {
  if (ends_) return *ends_;
  const auto scored = std::ranges::find_if(results_, &Result::has_edge_scores);
  return ends_.emplace(scored != results_.end() ? scored->ends() : edges_of(graph()));
}

const Graph& Exported::graph() {
  if (!loaded_) {
    loaded_ = read_graph_behind(first().record.graph,
                                first().is_backbone() ? first().path : graph_path_, notes_);
  }
  const Graph& found = loaded_->network.graph;
  if (found.nodes() != labels_.size()) first().damaged("/nodes/label");
  return found;
}

Buffer<double> Exported::weights() {
  const Graph& used = graph();
  if (!used.weighted) return unused_weights();
  Buffer<double> found;
  used.each_edge([&](Node, Node, Arc a) {
    found.push_back(used.inverted ? weight_behind(used.lengths[a]) : used.lengths[a]);
  });
  return found;
}

Buffer<double> Exported::unused_weights() {
  const Attributes facts = first().is_backbone() ? first().origin : first().record.graph;
  if (facts.empty()) return {};
  const std::string source = graph_path_.empty() ? facts.text("source") : graph_path_;
  Buffer<double> found;
  try {
    if (first().is_backbone() ? !is_plain_file(source) ||
                                    !read_graph_behind(facts, source, Notes()).has_unused_weights
                              : !loaded_.value().has_unused_weights)
      return {};
    if (!is_plain_file(source)) refuse("it cannot be read a second time");
    ReadOptions options = ReadOptions::stored(facts);
    options.weighted = true;
    const Network whole = read_graph(source, options, Notes()).network;
    for (const Edge edge : ends()) {
      const std::optional<Arc> arc = same_arc(whole, labels_, edge);
      if (!arc) refuse("some of its edges have none");
      const double length = whole.graph.lengths[*arc];
      found.push_back(whole.graph.inverted ? weight_behind(length) : length);
    }
  } catch (const Error& error) {
    if (error.status() != Status::refused) throw;
    notes_.warn("the weights of {} are left out: {}", printable(source), error.what());
    return {};
  }
  return found;
}

}  // namespace betwixt
