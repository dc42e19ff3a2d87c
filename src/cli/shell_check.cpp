#include "cli/shell_check.hpp"

#include "io/read_graph.hpp"
#include "jobs/run_options.hpp"
#include "measures/estimate/in_full.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace betwixt {

OptionGroup shell_check_options() {
  return {"Checking shells against an estimate on their graph",
          {{"graph", "FILE", "the graph, if it has moved"},
           {"no-check", "", "skip the check, which takes as long as betwixt estimate does"},
           {"threads", "N", "workers for it (default: all the cores that it may use)"}}};
}

std::optional<FullEstimate> estimate_behind(const Result& shells, const Arguments& arguments,
                                            const Notes& notes) {
  if (arguments.has("no-check")) return std::nullopt;
  const RunOptions options{
      .threads = arguments.has("threads")
                     ? static_cast<unsigned>(arguments.count("threads", 1, max_threads))
                     : default_threads(false)};
  try {
    const Graph graph =
        read_graph_behind(shells.record.graph, arguments.text("graph"), Notes()).network.graph;
    notes.note("checking {} against an estimate on its graph; --no-check skips this",
               shells.name());
    Context context = context_for(options, Communicator(), Notes());
    context.memory.advice = "Run this where there is more, or use --no-check";
    const Stopwatch watch;
    double next_note = 3;
    return estimate_in_full(graph, context, [&](double fraction) {
      if (watch.seconds() < next_note || fraction == 1) return true;
      next_note *= 2;
      notes.note("the check is about {:.0f}% done, after {}", 100 * fraction,
                 show_time(watch.seconds()));
      return true;
    });
  } catch (const Error& error) {
    if (error.status() != Status::refused || arguments.has("graph")) throw;
    notes.note("{} is not checked against its graph: {}", shells.name(), error.what());
    return std::nullopt;
  }
}

}  // namespace betwixt
