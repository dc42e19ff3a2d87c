#include "betwixt/measures.hpp"

#include <bit>

#include "api/boundary.hpp"
#include "paths/brandes/dag.hpp"
#include "support/host.hpp"
#include "support/quantities.hpp"
#include "support/stopwatch.hpp"

namespace betwixt::v2 {
namespace {

using detail::argument;

static_assert(sizeof(detail::Argument) == sizeof(std::variant<std::string, std::vector<Node>>));

Parameters parameters_from(const detail::Arguments& given, const Definition& definition) {
  Parameters parameters;
  for (const Field& field : definition.fields) {
    const auto entry = given.find(field.name);
    if (entry == given.end()) continue;
    std::visit(
        [&]<class T>(const T& value) {
          if constexpr (std::is_same_v<T, std::uint64_t>) {
            // As text, the check refuses it by what it is.
            if (value > INT64_MAX) return parameters.values.set(field.name, std::to_string(value));
          }
          conversion::put(parameters, field, value);
        },
        entry->second);
  }
  return parameters;
}

/// What the host program holds, or once held, is its own affair: only what is free counts.
MemoryBudget budget_for(std::uint64_t bytes, const betwixt::Graph& graph) {
  MemoryBudget budget{.advice = "Free some memory, or use the program on a cluster"};
  // Asking the system takes longer than a small graph does.
  if (graph.nodes() + graph.arcs() > 4096) {
    const std::uint64_t allowed = memory_allowed();
    budget.limit = left_of(allowed, memory_use().now);
  }
  if (bytes == 0 || bytes > budget.limit) return budget;
  return {.limit = bytes, .given = true, .advice = worded("Raise `memory`")};
}

}  // namespace

betwixt::Context detail::context_from(const Call& call, const betwixt::Graph& graph) {
  const auto count = [&](const char* name) {
    return argument<std::uint64_t>(call.context, name).value_or(0);
  };
  const std::uint64_t threads = count("threads");
  const std::uint64_t lanes = count("lanes");
  if (threads > max_threads) refuse("`threads` can be at most {}, not {}", max_threads, threads);
  if (lanes > max_lanes || std::popcount(lanes) > 1)
    refuse("`lanes` must be 0 or a power of two up to {}, not {}", max_lanes, lanes);
  return {.threads =
              threads != 0 ? static_cast<unsigned>(threads) : std::min(cores_to_use(), max_threads),
          .memory = budget_for(count("memory"), graph),
          .simd = Simd(argument<std::string>(call.context, "simd").value_or("auto")),
          .lanes = static_cast<unsigned>(lanes),
          .notes = detail::notes_of(call)};
}

betwixt::Result detail::run_definition(const Graph& graph, const Definition& definition,
                                       const Call& call) {
  const betwixt::Graph& inner = graph.data().network.graph;
  Warnings warnings = graph.data().warnings;
  betwixt::Context context = context_from(call, inner);
  context.notes = keeping_warnings(context.notes, warnings);
  const Stopwatch watch;
  double next_report = 0;
  const auto progress = [&](double fraction) {
    if (fraction == 1 || watch.seconds() >= next_report) {
      next_report = watch.seconds() + 0.1;
      call.progress(fraction);
    }
    return !call.cancelled();
  };
  betwixt::Result result = betwixt::compute(
      definition, inner, parameters_from(call.options, definition), context, progress);
  result.record.graph = graph.data().facts;
  result.record.warnings = warnings;
  return result;
}

Result detail::run_measure(const Graph& graph, std::string_view measure, const Call& call) {
  return guarded([&] {
    const Definition* const definition = find_definition(measure);
    if (definition == nullptr) refuse("this version of the library has no measure {}", measure);
    return holding(graph, run_definition(graph, *definition, call));
  });
}

}  // namespace betwixt::v2
