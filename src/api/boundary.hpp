// Between the installed headers and the inside of the library. In namespace v2, Graph and Context
// are the installed types, and betwixt::Graph and betwixt::Context the inner ones.
#pragma once

#include "betwixt/result.hpp"
#include "graph/labels.hpp"
#include "measures/computation.hpp"

namespace betwixt::v2::detail {

struct GraphData {
  Network network;
};

struct ResultData {
  Graph graph;
  Outcome outcome;
  std::string simd;
};

/// An argument that a program built against an earlier header may not have passed.
template <class T>
std::optional<T> argument(const Arguments& arguments, const std::string& name) {
  const auto found = arguments.find(name);
  return found == arguments.end() ? std::nullopt : std::optional(std::get<T>(found->second));
}

/// For a computation on this graph.
betwixt::Context context_from(const Call& call, const betwixt::Graph& graph);
Notes notes_of(const Call& call);
void end_if_cancelled(const Call& call);
Figures figures_of(const Attributes& attributes);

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
