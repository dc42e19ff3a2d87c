#include "python/native/analyses.hpp"

#include "analysis/backbone.hpp"
#include "io/hdf5/library.hpp"
#include "io/read_graph.hpp"
#include "io/read_scores.hpp"

namespace betwixt::python {
namespace {

using v2::detail::notes_of;

/// Like a table, they tell nothing of a graph but the labels.
Scored loose_scores(const ScoreSource& source, bool edges) {
  const v2::Graph& graph = source.graph.value();
  if (source.values->size() != (edges ? graph.edge_count() : graph.node_count()))
    refuse("{} has not one score for each of its {}", source.name, edges ? "edges" : "nodes");
  Result result{.record = {.graph = graph.data().facts}};
  (edges ? result.scores.edges : result.scores.nodes)
      .push_back({source.column.empty() ? "score" : source.column,
                  Buffer<double>(Series(*source.values))});
  Scored scored = ColumnChoice{.edges = edges}.take(
      v2::detail::holding(graph, std::move(result)).data().result);
  scored.fingerprint = scored.graph = "";
  return scored;
}

/// A graph that is gone or has changed gets a warning, unless the user has named it.
template <class Find>
auto if_at_hand(const Find& find, bool was_named, const Call& call)
    -> std::optional<decltype(find())> {
  try {
    return find();
  } catch (const Error& error) {
    if (error.status() != Status::refused || was_named) throw;
    notes_of(call).warn("the shells are not checked against their graph: {}", error.what());
    return std::nullopt;
  }
}

}  // namespace

std::vector<Attributes> compare_sources(const std::vector<ScoreSource>& sources,
                                        const std::string& measure, bool edges, bool pairwise,
                                        const Call& call) {
  ColumnChoice choice = ColumnChoice::parse(measure, edges);
  // Here only a result chooses for the others, and no table has to have the column.
  if (!sources.at(0).found) choice.of_others = choice.of_others.value_or("");
  choice.binds_tables = false;
  std::vector<Scored> lists;
  for (const ScoreSource& source : sources) {
    const Scored* const reference = lists.empty() ? nullptr : lists.data();
    lists.push_back(source.found   ? choice.take(source.found->data().result, reference)
                    : source.graph ? loose_scores(source, edges)
                                   : choice.read(source.path, Notes(), reference));
    if (source.path.empty()) lists.back().name = source.name;
  }
  return v2::detail::agreement(lists, pairwise, call);
}

std::pair<Found, std::vector<Attributes>> find_scaling(const Found& shells,
                                                       const std::optional<v2::Graph>& given,
                                                       const std::string& path, const Call& call) {
  const auto graph = [&] {
    return if_at_hand([&] { return graph_behind(shells, given, path); }, given || !path.empty(),
                      call);
  };
  const Scaling scaling = v2::detail::scaling_of(shells, graph, call);
  return {v2::detail::holding(shells.graph(), scaling.as_result(shells.data().result)),
          scaling.shells};
}

std::pair<Found, Integers> find_backbone(const Found& found, const std::string& wanted,
                                         const std::optional<v2::Graph>& given,
                                         const std::string& path, const Call& call) {
  using v2::detail::argument;
  const Result& whole = found.data().result;
  const std::string measure = backbone_measure(whole, wanted);
  const v2::Graph graph = graph_behind(found, given, path);
  auto [result, backbone] = backbone_of(whole, measure, graph.data().network,
                                        argument<std::uint64_t>(call.options, "seed").value_or(1),
                                        argument<double>(call.options, "share"), notes_of(call));
  const v2::Graph part = v2::detail::holding({result.rows.network(), result.record.graph});
  return {v2::detail::holding(part, std::move(result)), array_of<std::int64_t>(backbone.nodes)};
}

void make_report(const std::vector<std::string>& paths, const ReportOptions& options,
                 const Call& call) {
  const auto check = [&](const Result& shells) -> std::optional<FullEstimate> {
    if (v2::detail::argument<bool>(call.options, "check") == false) return std::nullopt;
    const auto estimate = [&] {
      return v2::detail::estimate_for_check(
          read_graph_behind(shells.record.graph, options.graph, Notes()).network.graph, call);
    };
    return if_at_hand(estimate, !options.graph.empty(), call);
  };
  borrow_hdf5([&] { write_report(paths, options, check, notes_of(call)); });
}

void make_export(const std::string& path, ExportOptions options, const Call& call) {
  options.format = choose_export_format(options.output);
  options.repeats_warnings = false;
  borrow_hdf5([&] { export_results({path}, options, notes_of(call)); });
}

}  // namespace betwixt::python
