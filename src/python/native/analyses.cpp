#include "python/native/analyses.hpp"

#include "analysis/backbone.hpp"
#include "analysis/compare.hpp"
#include "io/hdf5/library.hpp"
#include "io/read_graph.hpp"
#include "io/read_scores.hpp"
#include "support/text.hpp"

namespace betwixt::python {
namespace {

using v2::detail::notes_of;

Scored scored_of(const ScoreSource& one, bool edges) {
  if (one.found) {
    const v2::Result& result = one.found->result;
    const bool has =
        std::ranges::count(edges ? result.edge_columns() : result.node_columns(), one.measure) > 0;
    return v2::detail::scored_from(result, one.name, has || !one.lenient ? one.measure : "", edges);
  }
  if (!one.graph) return read_score_table(open_input(one.path), one.measure, edges, one.lenient);
  Scores scores;
  (edges ? scores.edges : scores.nodes)
      .push_back(
          {one.measure.empty() ? "score" : one.measure, Buffer<double>(Series(*one.values))});
  if (one.values->size() != (edges ? one.graph->edge_count() : one.graph->node_count()))
    refuse("{} has not one score for each of its {}", one.name, edges ? "edges" : "nodes");
  Scored scored =
      v2::detail::scored_from(result_with(*one.graph, std::move(scores), {}), one.name, "", edges);
  // Like a table, it tells nothing of a graph.
  scored.fingerprint = scored.graph = "";
  scored.key = Scored::Key::unknown;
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

Attributes compare_two(const ScoreSource& reference, const ScoreSource& other, bool edges,
                       const Call& call) {
  return v2::detail::agreement(scored_of(reference, edges), scored_of(other, edges), call);
}

std::pair<Found, std::vector<Attributes>> find_scaling(const Found& shells,
                                                       const GraphLocation& where,
                                                       const Call& call) {
  if (shells.kind != Found::Kind::result) refuse("scaling needs a finished result of shells");
  const auto graph = [&] {
    return if_at_hand([&] { return graph_behind(shells, where.graph, where.path); },
                      where.graph || !where.path.empty(), call);
  };
  const Scaling scaling = v2::detail::scaling_of(shells.result, graph, call);
  Found prediction = shells;
  prediction.record.command = "scaling";
  prediction.record.parameters.set("endpoints", true);
  prediction.result = result_with(shells.result.graph(), scaling.as_scores(), prediction.record);
  return {prediction, scaling.shells};
}

std::pair<Found, std::vector<Node>> find_backbone(const Found& found, const std::string& measure,
                                                  const GraphLocation& where, const Call& call) {
  using v2::detail::argument;
  if (found.scores().nodes.empty() || measure == community) {
    refuse("the result {}, and a backbone is made from scores of nodes",
           measure == community ? "has communities" : "scores only edges");
  }
  const Scored scored = v2::detail::scored_from(found.result, "", measure, false);
  const v2::Graph graph = graph_behind(found, where.graph, where.path);
  const Network& network = graph.data().network;
  Record record = found.record;
  const Backbone backbone = betwixt::find_backbone(
      network.graph, scored.values, argument<std::uint64_t>(call.options, "seed").value_or(1),
      argument<double>(call.options, "share"), keeping_warnings(notes_of(call), record.warnings));
  Attributes summary;
  summary.set("result", no_source);
  summary.set("measure", scored.measure);
  for (const auto& [name, value] : backbone.summary) summary.set(name, value);
  Network part = network.subset(backbone.nodes);
  Attributes facts = describe(part, "-");
  facts.set("source", no_source);
  return {{result_with(v2::detail::holding({std::move(part), facts}),
                       scores_within(backbone, network.graph, found.scores(), scored.measure), {}),
           record, Found::Kind::backbone, true, summary},
          backbone.nodes};
}

void make_report(const std::vector<std::string>& paths, const ReportOptions& options,
                 const Call& call) {
  const auto check = [&](const Result& shells) -> std::optional<FullEstimate> {
    if (v2::detail::argument<bool>(call.options, "check") == false) return std::nullopt;
    const auto estimate = [&] {
      return v2::detail::estimate_for_check(
          read_graph_behind(shells.record().graph, options.graph, Notes()).network.graph, call);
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
