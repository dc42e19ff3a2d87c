// Between the installed headers and the inside of the library. In namespace v2, Graph and Context
// are the installed types, and betwixt::Graph and betwixt::Context the inner ones.
#pragma once

#include "analysis/matching.hpp"
#include "analysis/scaling.hpp"
#include "betwixt/result.hpp"
#include "graph/facts.hpp"
#include "io/read_options.hpp"
#include "measures/computation.hpp"

namespace betwixt::v2::detail {

struct GraphData {
  Network network;
  Attributes facts{};   ///< as a result stores them
  Warnings warnings{};  ///< from its reading
};

struct ResultData {
  Graph graph;
  betwixt::Result result;  ///< in memory
};

Graph holding(GraphData data);
/// Takes the rows of the result from the graph.
Result holding(const Graph& graph, betwixt::Result result);
betwixt::ReadOptions reading_from(const Arguments& given);

/// These throw our own errors, and so are for use within guarded().
betwixt::Result run_definition(const Graph& graph, const Definition& definition, const Call& call);
std::vector<Attributes> agreement(std::span<const Scored> lists, bool pairwise, const Call& call);
/// `graph` is asked for only if the shells are to be checked, and may give nothing.
betwixt::Scaling scaling_of(const Result& shells,
                            const std::function<std::optional<Graph>()>& graph, const Call& call);
/// What shells are checked against.
FullEstimate estimate_for_check(const betwixt::Graph& graph, const Call& call);

/// An argument that a program built against an earlier header may not have passed.
template <class T>
std::optional<T> argument(const Arguments& arguments, const std::string& name) {
  const auto found = arguments.find(name);
  return found == arguments.end() ? std::nullopt : std::optional(std::get<T>(found->second));
}

/// For a computation on this graph.
betwixt::Context context_from(const Call& call, const betwixt::Graph& graph);

inline Notes notes_of(const Call& call) {
  return Notes([&call](Notes::Kind kind, const std::string& text) {
    call.notes(spelled_as_fields(text), kind == Notes::Kind::warning);
  });
}

inline void end_if_cancelled(const Call& call) {
  if (call.cancelled()) throw Cancelled("the call was cancelled");
}

inline Figures figures_of(const Attributes& attributes) {
  return {attributes.begin(), attributes.end()};
}

/// Runs `work`, and turns our errors into the installed ones. Every call enters through here.
template <class Work>
auto guarded(const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    const std::string message = spelled_as_fields(error.what());
    if (error.status() == Status::refused) throw BadInput(message);
    if (error.status() == Status::stopped) throw Cancelled(message);
    throw std::runtime_error(message);
  }
}

}  // namespace betwixt::v2::detail
