#include "engine/result.hpp"

#include <numeric>

#include "graph/facts.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {

Notes keeping_warnings(Notes notes, Warnings& kept) {
  return Notes([notes = std::move(notes), &kept](Notes::Kind kind, const std::string& message) {
    if (kind == Notes::Kind::note) return notes.note("{}", message);
    notes.warn("{}", message);
    const std::string spelled = spelled_as_flags(message);
    if (std::ranges::count(kept, spelled) == 0) kept.push_back(spelled);
  });
}

void repeat_warnings(const Warnings& warnings, const std::string& path, const Notes& notes) {
  for (const std::string& warning : warnings) notes.warn("{}: {}", printable(path), warning);
}

bool Record::is_of_removals() const {
  return is_one_of(command, {"attack", "communities"});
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
  if (zones_in(stored.graph) != zones_in(graph)) {
    found.push_back(worded("zones is {} there and {} here, and `through_zones` makes it 0",
                           zones_in(stored.graph), zones_in(graph)));
  }
  return found;
}

Rows Rows::of(const std::shared_ptr<const Network>& network) {
  const auto labels = [network](std::uint64_t first, std::uint64_t count) {
    std::vector<Node> nodes(count);
    std::iota(nodes.begin(), nodes.end(), static_cast<Node>(first));
    return network->labels.subset(nodes);
  };
  const auto ends = [network](std::uint64_t first, std::uint64_t count) {
    const Buffer<Edge> all = edges_of(network->graph);
    return Buffer<Edge>(std::span(all).subspan(first, count));
  };
  return {network->labels.size(), !network->labels.names.empty(), labels, ends, [network] {
            return Network{network->graph, network->labels.copy()};
          }};
}

std::string Result::name() const {
  return path.empty() ? "the result" : printable(path);
}

std::string Result::verdict() const {
  if (!findings().has("verdict")) return "";
  std::string said = printable(findings().text("verdict"));
  if (record.command != "scaling") return said;
  return fmt::format("these scores are {}. Of the shells: {}",
                     findings().flag("checked")
                         ? "from an estimate on the graph, and not from the shells"
                         : "extrapolated from the shells",
                     said);
}

std::vector<std::string> Result::measures(bool edges) const {
  if (edges && !has_edge_scores()) refuse_edges();
  return names_of(edges ? scores.edges : scores.nodes);
}

std::string Result::measure(const std::string& wanted, bool edges) const {
  const std::vector<std::string> names = measures(edges);
  if (names.empty() && is_backbone())
    refuse("{} has no scores, as an earlier version wrote it; make it again", name());
  if (names.empty()) refuse("{} has scores for edges only; use `edges`", name());
  if (wanted.empty()) return names[0];
  if (find(wanted, edges) != nullptr) return wanted;
  refuse("{} has no measure {}{}; it has {}", name(), excerpt(wanted), suggestion(wanted, names),
         join(names, ", "));
}

std::string Result::within(const std::string& measure, double radius, bool edges) const {
  const std::vector<std::string> names = measures(edges);
  const std::string wanted = measure.empty() && !names.empty() ? names[0] : measure;
  std::string total = name_within(wanted, radius);
  if (std::ranges::count(names, total) > 0) return total;
  if (!record.parameters.has("radii"))
    refuse("{} has no radii; shells and closeness give them with `radii`", name());
  refuse("{} has no {} within {}; its radii are {}", name(),
         measure.empty() ? wanted : excerpt(measure), radius,
         printable(record.parameters.text("radii")));
}

std::string Result::title_of(const std::string& measure) const {
  return caveat.empty() || record.is_of_removals() ? measure : measure + "_estimate";
}

const Column* Result::find(std::string_view measure, bool edges) const {
  const std::vector<Column>& columns = edges ? scores.edges : scores.nodes;
  const auto found = std::ranges::find(columns, measure, &Column::name);
  return found == columns.end() ? nullptr : &*found;
}

const Column& Result::column(std::string_view measure, bool edges) const {
  const Column* const found = find(measure, edges);
  if (found == nullptr) damaged(fmt::format("/{}/{}", edges ? "edges" : "nodes", measure));
  return *found;
}

const Column& Result::curve(std::string_view curve_name) const {
  const auto found = std::ranges::find(scores.curves, curve_name, &Column::name);
  if (found == scores.curves.end()) damaged(curve_name);
  return *found;
}

void Result::refuse_edges() const {
  refuse("{} has no edge scores; betweenness, estimate, shells and sample give them with `edges`",
         name());
}

void Result::damaged(std::string_view part) const {
  refuse("{} is damaged: {} cannot be read", name(), part);
}

}  // namespace betwixt
